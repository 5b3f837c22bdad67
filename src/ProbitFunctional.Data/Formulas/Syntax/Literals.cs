namespace ProbitFunctional.Formulas;

/// <summary>Reads the arguments that are settings and not data. Each reader gives null for any other node.</summary>
internal static class Literals
{
    private const int LongestSequence = 5_000;

    public static double? Number(Node? node) => node?.Bare switch
    {
        { Kind: NodeKind.Number } number => number.Number,
        { Kind: NodeKind.Prefix, Text: "-" } negative => -Number(negative.Children[0]),
        _ => null,
    };

    public static bool? Flag(Node? node) => node?.Bare is { Kind: NodeKind.Logical } flag ? flag.Number == 1 : null;

    /// <summary>A number, c(0, 30, Inf), 1:5 or seq(0, 100, by = 10).</summary>
    public static double[]? Numbers(Node? node)
    {
        node = node?.Bare;
        if (node?.Calls("c") == true)
        {
            double[]?[] parts = [.. node.Children.Select(Numbers)];
            return parts.Any(part => part is null) ? null : [.. parts.SelectMany(part => part!)];
        }

        if (node?.Calls("seq") == true)
        {
            Functions.Check(node);
            return Sequence(Number(node.Argument("from")), Number(node.Argument("to")), node.Argument("by") is { } by ? Number(by) : 1);
        }

        return node?.Operators.Count == 1 && node.Operators[0].Text == ":" ? Sequence(Number(node.Children[0]), Number(node.Children[1]), 1)
            : Number(node) is { } number ? [number]
            : null;
    }

    /// <summary>Text in quotes, or c("a", "b").</summary>
    public static string[]? Texts(Node? node)
    {
        IReadOnlyList<Node>? items = node is null ? null : node.Bare.Calls("c") ? node.Bare.Children : [node];
        return items?.All(item => item.Bare.Kind == NodeKind.Quoted) == true ? [.. items.Select(item => item.Bare.Text)] : null;
    }

    /// <summary>A level as relevel() names it: the text, or the number as it prints.</summary>
    public static string? Level(Node? node) =>
        node?.Kind is NodeKind.Quoted or NodeKind.Logical ? node.Text : Number(node) is { } number ? FormulaPrinter.Number(number) : null;

    /// <summary>The levels that factor() lists.</summary>
    public static string[]? Levels(Node? node) => Texts(node) ?? Numbers(node)?.Select(FormulaPrinter.Number).ToArray();

    private static double[]? Sequence(double? from, double? to, double? by) =>
        (to - from) / by is >= 0 and <= LongestSequence and double steps
            ? [.. Enumerable.Range(0, (int)(steps + 1e-10) + 1).Select(i => from!.Value + (i * by!.Value))]
            : null;
}
