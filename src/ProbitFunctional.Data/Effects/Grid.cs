using ProbitFunctional.Data;

namespace ProbitFunctional.Formulas;

/// <summary>Every combination of some columns' values. The first column changes fastest.</summary>
internal sealed class Grid
{
    public const int MostPoints = 1_000;

    public Grid(IEnumerable<(string Column, SupposedCell[] Cells)> axes)
    {
        Axes = [.. axes];
        if (Axes.Aggregate(1.0, (count, axis) => count * axis.Cells.Length) > MostPoints)
        {
            throw new BadInputException(
                $"The values of {NameAdvice.List(Columns)} make more than {FormulaLimits.Show(MostPoints)} combinations, which is the limit. Give fewer in {Setting.Name("at")}.");
        }

        Points = [new()];
        foreach ((string column, SupposedCell[] cells) in Axes)
        {
            Points = [.. cells.SelectMany(_ => Points, (cell, point) => new Supposition { Cells = new(point.Cells) { [column] = cell } })];
        }
    }

    public (string Column, SupposedCell[] Cells)[] Axes { get; }

    public string[] Columns => [.. Axes.Select(axis => axis.Column)];

    public Supposition[] Points { get; }

    /// <summary>Each point's name, such as "age=30, sex=F".</summary>
    public IEnumerable<string> Names => Points.Select(point => string.Join(", ", Axes.Select(axis => $"{axis.Column}={point.Cells[axis.Column].Text}")));

    /// <summary>Checks what a user asked for against the model's columns and levels.</summary>
    public static Grid Of(Model model, IEnumerable<At> at)
    {
        var rows = model.Provenance.Encoding as FormulaRows;
        string[] known = SavedModels.CodingOf(model).Columns;
        List<(string Column, SupposedCell[] Cells)> axes = [];
        foreach (At axis in at)
        {
            ArgumentNullException.ThrowIfNull(axis, nameof(at));
            string column = Array.Find(known, name => name == axis.Column || Words.Compose(name) == Words.Compose(axis.Column)) ?? throw new BadInputException(
                $"{Setting.Name("at")} names {SafeText.Quote(axis.Column)}, which is no column of the model's terms. {NameAdvice.For(axis.Column, known, "They have")}");
            if (axes.Exists(other => other.Column == column))
            {
                throw new BadInputException($"{Setting.Name("at")} names {SafeText.Quote(column)} twice. Give all its values at once.");
            }

            Category? levels = rows?.CategoryOf(column);
            axes.Add((column, [.. axis.Values.Select(value => levels is null ? Number(column, value) : Level(column, value, levels)).Distinct()]));
        }

        return new(axes);
    }

    private static SupposedCell Number(string column, string value) =>
        Words.Truth(value) is { } truth ? new(truth ? 1 : 0, value)
        : NumberText.Parse(value, '.', out double number, out _) != NumberForm.None && double.IsFinite(number) ? new(number, NumberText.Name(number))
        : throw new BadInputException($"{Setting.Name("at")} gives {SafeText.Name(column)} the value {SafeText.Quote(value)}, but the model takes it as a number. Give a finite one.");

    private static SupposedCell Level(string column, string value, Category levels) =>
        levels.Find(Words.Compose(value)) is >= 0 and int level ? levels.CellOf(level) : throw new BadInputException(
            $"{Setting.Name("at")} gives {SafeText.Name(column)} the level {SafeText.Quote(value)}, which the model's rows do not have. {LevelSurvey.Advice(value, levels)}");
}
