namespace ProbitFunctional.Formulas;

/// <summary>What may stand in a response or inside a function, where operators do arithmetic.</summary>
internal static class ExpressionRules
{
    private static readonly string[] Arithmetic = ["I", "log", "log2", "log10", "log1p", "exp", "sqrt", "abs"];
    private static readonly string[] Functions = [.. Arithmetic, "factor", "relevel", "offset"];

    /// <summary>Checks a response or one variable of a term.</summary>
    public static void CheckVariable(Node variable)
    {
        CheckCategoryOrValue(variable.Bare);
        if (!variable.Names().Any())
        {
            throw new SyntaxException(
                $"{FormulaPrinter.Brief(variable.ToString())} names no column. Write a column's name bare or in backticks, not in quotes.", variable);
        }
    }

    public static void CheckOffset(Node offset)
    {
        Node argument = OnlyArgument(offset);
        CheckValue(argument);
        CheckVariable(argument);
    }

    /// <summary>A level as relevel() names it: the text, or the number as it prints. Null for anything else.</summary>
    public static string? LevelOf(Node node) => node.Kind switch
    {
        NodeKind.Quoted or NodeKind.Logical => node.Text,
        NodeKind.Number => node.ToString(),
        NodeKind.Prefix when node.Text == "-" && node.Children[0].Kind == NodeKind.Number => node.ToString(),
        _ => null,
    };

    private static void CheckCategoryOrValue(Node node)
    {
        if (node.Calls("relevel"))
        {
            Node last = node.Children[node.Children.Count - 1];
            if (node.Children.Count != 2 || node.Children[0].Kind == NodeKind.Argument
                || (last.Kind == NodeKind.Argument && last.Text != "ref") || LevelOf(last.Bare) is null)
            {
                throw new SyntaxException("relevel() takes a category and a level in quotes, as in relevel(group, ref = \"control\").", node);
            }

            node = node.Children[0].Bare;
        }

        CheckValue(node.Calls("factor") ? OnlyArgument(node) : node);
    }

    private static void CheckValue(Node node)
    {
        switch (node.Kind)
        {
            case NodeKind.Dot:
                throw new SyntaxException("A . stands for columns only among the terms, outside any function. Name the column.", node);
            case NodeKind.Quoted:
                throw new SyntaxException(
                    "Text in quotes can only be compared with a column, by == or !=. If this is a column's name, put it in backticks.", node);
            case NodeKind.Call:
                CheckFunction(node);
                CheckValue(OnlyArgument(node));
                return;
            case NodeKind.Chain when ComparesWithText(node):
                return;
        }

        foreach (Token sign in node.Operators.Where(sign => sign.Text is ":" or "%in%"))
        {
            throw sign.Fault($"{sign.Text} joins terms, and has no meaning in a response or inside a function. Multiply with *, or compare with ==.");
        }

        foreach (Node child in node.Children)
        {
            CheckValue(child);
        }
    }

    private static bool ComparesWithText(Node chain) =>
        chain.Operators[0].Text is "==" or "!="
        && chain.Children.Any(side => side.Bare.Kind == NodeKind.Name)
        && chain.Children.Any(side => side.Bare.Kind == NodeKind.Quoted);

    private static void CheckFunction(Node call)
    {
        if (Array.IndexOf(Arithmetic, call.Text) >= 0)
        {
            return;
        }

        string message = call.Text switch
        {
            "offset" => "offset() must be a term of its own, as in y ~ x + offset(log(t)).",
            "factor" or "relevel" => $"{call.Text}() makes a category, which cannot be used in arithmetic or in another function. Use the column itself.",
            _ => $"{FormulaPrinter.Brief(call.Text)}() is not a known function. {Alternative(call.Text)}",
        };
        throw new SyntaxException(message, call.Position, call.Text.Length);
    }

    private static string Alternative(string function) => function switch
    {
        "cbind" => "Make the successes the response, and name the column of totals as the trials.",
        "poly" => "Write the powers out, as in x + I(x^2).",
        "C" or "as.factor" => "Write factor() instead.",
        "ln" or "np.log" => "Write log() instead.",
        _ when NearestName.Find(function, Functions) is { } nearest => $"Did you mean {nearest}()?",
        _ => $"The functions are {string.Join(", ", Functions)}. If this is a column's name, put it in backticks.",
    };

    private static Node OnlyArgument(Node call) =>
        call.Children.Count > 1 ? throw new SyntaxException($"{call.Text}() takes one argument. Remove this one.", call.Children[1])
        : call.Children[0].Kind == NodeKind.Argument ? throw new SyntaxException("A single = does not compare. Write == instead.", call.Children[0])
        : call.Children[0];
}
