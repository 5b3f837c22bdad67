namespace ProbitFunctional.Formulas;

/// <summary>A column or a call, as a term, an offset or the response holds it.</summary>
internal sealed class Variable
{
    public Variable(Node node, Category? category = null)
    {
        Node = node;
        Label = node.ToString();
        Category = category;
        Source = node.Bare;
        while (Source.Kind == NodeKind.Call && Source.Text is "relevel" or "factor" or "I")
        {
            IsDeclaredCategory |= Source.Text != "I";
            Reference ??= Source.Text == "relevel" ? ExpressionRules.LevelOf(Source.Children[1].Bare) : null;
            Source = Source.Children[0].Bare;
        }

        Columns = [.. Source.Names().Select(name => name.Text).Distinct()];
    }

    public Node Node { get; }

    /// <summary>The variable as coefficients' names and messages show it.</summary>
    public string Label { get; }

    /// <summary>Null for a numeric variable.</summary>
    public Category? Category { get; }

    /// <summary>What gives the values: the node without factor(), relevel() and I() around it.</summary>
    public Node Source { get; }

    public string[] Columns { get; }

    /// <summary>The column, if the values are its cells as they stand.</summary>
    public string? PlainColumn => Source.Kind == NodeKind.Name ? Source.Text : null;

    public bool IsDeclaredCategory { get; }

    /// <summary>The level that relevel() asks for.</summary>
    public string? Reference { get; }

    public string NameOf(int level) => $"{Label}[{Category!.Names[level]}]";
}
