namespace ProbitFunctional.Formulas;

/// <summary>A cell as a number, NaN if it is none, and as text.</summary>
internal readonly record struct SupposedCell(double Number, string Text);

/// <summary>That every row has the same cells in some columns, or the same values of some steps.</summary>
internal sealed class Supposition
{
    /// <summary>By column.</summary>
    public Dictionary<string, SupposedCell> Cells { get; init; } = [];

    /// <summary>By the step's text.</summary>
    public Dictionary<string, double> Steps { get; init; } = [];

    /// <summary>That every row has one level of a category.</summary>
    public static Supposition Of(Variable variable, int level) => variable.PlainColumn is { } column
        ? new() { Cells = { [column] = variable.Category!.CellOf(level) } }
        : new() { Steps = { [((Step)variable.Expression).Text] = variable.ValueOf(level) } };

    public SupposedCell? CellOf(string? column) => column is not null && Cells.TryGetValue(column, out SupposedCell cell) ? cell : null;

    public double? ValueOf(Step step) => Steps.Count > 0 && Steps.TryGetValue(step.Text, out double value) ? value : null;

    /// <summary>Whether the supposition can change a variable's values.</summary>
    public bool Reaches(Variable variable) =>
        Array.Exists(variable.Columns, Cells.ContainsKey) || (Steps.Count > 0 && variable.Expression.Steps.Any(step => Steps.ContainsKey(step.Text)));
}
