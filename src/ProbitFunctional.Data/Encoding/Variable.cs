using ProbitFunctional.Data;

namespace ProbitFunctional.Formulas;

/// <summary>A column or a call, as a term, an offset or the response holds it.</summary>
internal sealed class Variable
{
    private readonly Binder binder;
    private readonly int[]? levelOfLabel;

    public Variable(Node node, Binder? binder = null, Category? category = null)
    {
        this.binder = binder ??= Binder.Plain;
        Node = node;
        Label = node.ToString();
        Category = category;
        Source = node.Bare;
        while (Source.Function is "relevel" or "factor" or "I")
        {
            IsDeclaredCategory |= !Source.Calls("I");
            Reference ??= Source.Calls("relevel") ? Literals.Level(Source.Argument("ref")) : null;
            DeclaredLevels ??= Source.Calls("factor") ? Literals.Levels(Source.Argument("levels")) : null;
            Source = Source.Subject();
        }

        Columns = [.. Source.Names().Select(name => name.Text).Distinct()];
        Labels = binder.Labels(Source);
        IsDeclaredCategory |= Labels is not null;
        levelOfLabel = category is null ? null : Labels?.Select(label => category.Find(label)).ToArray();
        Expression[] basis = ExpressionRules.IsBasis(Source) ? binder.Basis(Source) : [];
        Expression = basis is [var first, ..] ? first : IsDeclaredCategory && PlainColumn is null ? binder.AsStep(Source) : binder.Bind(Source);
        Components = basis.Length > 1 ? [.. basis.Select((column, k) => new Variable(this, column, k + 1))] : [this];
    }

    private Variable(Variable basis, Expression column, int number)
    {
        (binder, Node, Source, Columns) = (basis.binder, basis.Node, basis.Source, basis.Columns);
        Label = $"{basis.Label}[{number}]";
        Expression = column;
        Components = [this];
    }

    public Node Node { get; }

    public Binder Binder => binder;

    /// <summary>The variable as coefficients' names and messages show it.</summary>
    public string Label { get; }

    /// <summary>Null for a numeric variable.</summary>
    public Category? Category { get; }

    /// <summary>What gives the values: the node without factor(), relevel() and I() around it.</summary>
    public Node Source { get; }

    public Expression Expression { get; }

    /// <summary>A variable for each column of poly() or ns(); for any other, itself.</summary>
    public Variable[] Components { get; }

    public string[] Columns { get; }

    /// <summary>The column, if the values are its cells as they stand.</summary>
    public string? PlainColumn => Source.Kind == NodeKind.Name ? Source.Text : null;

    public bool IsDeclaredCategory { get; }

    /// <summary>The level that relevel() asks for.</summary>
    public string? Reference { get; }

    /// <summary>The levels that factor() lists.</summary>
    public string[]? DeclaredLevels { get; }

    /// <summary>The texts that its values stand for, from 0, if it is a cut() or an ifelse() of texts.</summary>
    public string[]? Labels { get; }

    public static Variable OfColumn(string column) => new(new Node(NodeKind.Name, column, 0, 0));

    public Variable With(Category category) => new(Node, binder, category);

    public string NameOf(int level) => $"{Label}[{Category!.Names[level]}]";

    /// <summary>The level of a computed category that has this finite value, or -1.</summary>
    public int LevelOf(double value) => levelOfLabel is null ? Category!.Find(value) : levelOfLabel[(int)value];

    /// <summary>A value that gives a computed category this level.</summary>
    public double ValueOf(int level) => levelOfLabel is null ? Category!.Values[level] : Array.IndexOf(levelOfLabel, level);

    /// <summary>A finite value as the name of a level.</summary>
    public string Show(double value) => Labels?[(int)value] ?? NumberText.Name(value);
}
