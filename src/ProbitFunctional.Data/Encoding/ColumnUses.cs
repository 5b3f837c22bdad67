using ProbitFunctional.Data;

namespace ProbitFunctional.Formulas;

/// <summary>Tells a table which of its columns a model takes as numbers, since that decides how their cells are read.</summary>
internal static class ColumnUses
{
    /// <summary>The table as a new model reads it.</summary>
    /// <param name="table">The table as it was read.</param>
    /// <param name="nodes">The response, the variables and the offsets.</param>
    /// <param name="amounts">The columns of weights and trials.</param>
    /// <param name="identifiers">The column of clusters, if any.</param>
    public static Table ToFit(Table table, Node[] nodes, string[] amounts, string? identifiers) => table.For(
        [.. nodes.SelectMany(node => node.Names()).Select(name => name.Text), .. amounts, .. identifiers is null ? [] : new[] { identifiers }],
        [.. nodes.Where(node => !IsCategory(node.Bare, table)).SelectMany(Numeric), .. amounts]);

    /// <summary>The table as a fitted model reads it.</summary>
    public static Table ToPredict(Table table, Coding coding) => table.For(coding.Columns, Numeric(coding));

    /// <summary>The same, with the response, the weights and the trials.</summary>
    public static Table ToScore(Table table, Coding coding, Node response, bool hasLevels, string[] amounts) => table.For(
        [.. coding.Columns, .. response.Names().Select(name => name.Text), .. amounts],
        [.. Numeric(coding), .. IsCategory(response.Bare, table, hasLevels) ? [] : Numeric(response), .. amounts]);

    private static IEnumerable<string> Numeric(Coding coding) =>
        coding.Variables.Concat(coding.Offsets).Where(variable => variable is not { Category: not null, PlainColumn: not null }).SelectMany(variable => Numeric(variable.Source));

    // A column is a category if factor() or relevel() says so, or if it holds text.
    private static bool IsCategory(Node node, Table table, bool isDeclared = false) => node.Function is "relevel" or "factor" or "I"
        ? IsCategory(node.Subject(), table, isDeclared || !node.Calls("I"))
        : node.Kind == NodeKind.Name && (isDeclared || table.Column(node.Text).Kind == ColumnKind.Text);

    private static IEnumerable<string> Numeric(Node node) =>
        node.Kind == NodeKind.Name ? [node.Text] : ExpressionRules.ComparedTexts(node) is null ? node.Children.SelectMany(Numeric) : [];
}
