using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>One group's curve, or that of one level of the response.</summary>
/// <param name="Name">Empty if it is the only one.</param>
/// <param name="Margins">One for each of the curve's points.</param>
/// <param name="Observed">The group's rows.</param>
/// <param name="Doses">One for each of the curve's probabilities.</param>
internal sealed record CurveSeries(string Name, Band[] Margins, ObservedMean[] Observed, Band[] Doses);

/// <summary>The predictive margins along one numeric column, for each group, beside what was observed.</summary>
internal sealed class FittedCurve
{
    /// <summary>A posterior's curve is found at so many of its draws.</summary>
    public const int Draws = 400;

    private const int Points = 41;
    private const int MostSeries = 24;

    // A plot needs three digits, so it averages over fewer rows than there may be, and takes a few tenths of a second.
    private const int MostRows = 20_000;
    private const int FewestRows = 500;
    private const int MostMeans = 100_000_000;

    public required string Column { get; init; }

    public required bool IsLogarithmic { get; init; }

    public required double[] Values { get; init; }

    public required double[] Probabilities { get; init; }

    public required CurveSeries[] Series { get; init; }

    /// <summary>The series that there was no room for.</summary>
    public required int Omitted { get; init; }

    /// <summary>Whether the model has other columns, over which the curve is an average.</summary>
    public required bool IsAveraged { get; init; }

    /// <summary>Whether the groups hold a number at several values, so that a row is shown with the nearest.</summary>
    public required bool HasHeldNumbers { get; init; }

    /// <summary>The average takes one row in so many.</summary>
    public required int Spacing { get; init; }

    /// <summary>
    /// The curve along the dose, or else along the first number that margins were asked for, or else along the formula's
    /// first. Null if there is no such column, or if the formula has no value somewhere in its range.
    /// </summary>
    public static FittedCurve? Of(Model model, Questions questions, int draws, Band[] doses, Func<IEffectRows, Band[]> average)
    {
        if (model.Provenance.Encoding is not FormulaRows rows)
        {
            return null;
        }

        Grid held = Grid.Of(model, questions.At);
        IEnumerable<string> smooth = rows.Coding.Variables.SelectMany(variable => variable.Expression.SmoothColumns);
        string? column = questions.Doses?.Column ?? held.Columns.Concat(smooth).FirstOrDefault(name => rows.CategoryOf(name) is null && (held.Columns.Contains(name) || rows.ValuesOf(name).Distinct(2) is null));
        if (column is null || rows.ValuesOf(column) is var values && values.Least == values.Most)
        {
            return null;
        }

        MeanFunction means = MeanFunction.Of(model.Design);
        Grid groups = questions.Doses?.Groups ?? (held.Columns.Any(name => name != column) ? new(held.Axes.Where(axis => axis.Column != column)) : Groups(rows, column, means));
        Supposition[] shown = [.. groups.Points.Take(Math.Max(1, MostSeries / means.Count))];
        bool isLogarithmic = values.Least > 0 && rows.Coding.Variables.Any(variable => variable.Source.Function is "log" or "log2" or "log10" && variable.Source.Subject().Text == column);
        double[] points = Spread(values, doses, isLogarithmic);
        bool isAveraged = rows.Coding.Columns.Length > groups.Axes.Length + 1;
        int affordable = isAveraged ? Math.Clamp(MostMeans / (draws * Points * shown.Length * means.Count), FewestRows, MostRows) : FewestRows;
        var margins = new FormulaEffectRows(rows) { Spacing = (int)((model.Rows + affordable - 1) / affordable) };
        Supposition[] settings = [.. shown.SelectMany(_ => points, (group, x) => new Supposition { Cells = new(group.Cells) { [column] = new(x, "") } })];
        margins.AddMargins(settings.Select(_ => ""), settings);
        Band[] bands;
        try
        {
            bands = average(margins);
        }
        catch (BadInputException)
        {
            return null;
        }

        ObservedMean[][] observed = ObservedMeans.Of(rows, column, values, groups, shown.Length, means.Levels.Count);
        double[] probabilities = questions.Doses?.Probabilities ?? [];
        CurveSeries SeriesOf(string name, int group, int mean) => new(
            means.Levels.Count == 0 ? name : $"{means.Levels[mean]}{(name.Length == 0 ? "" : " ~ ")}{name}",
            [.. points.Select((_, k) => bands[(((group * Points) + k) * means.Count) + mean])],
            observed[(group * means.Count) + mean],
            [.. doses.Skip(group * probabilities.Length).Take(probabilities.Length)]);
        return new()
        {
            Column = column,
            IsLogarithmic = isLogarithmic,
            Values = points,
            Probabilities = probabilities,
            Series = [.. groups.Names.Take(shown.Length).SelectMany((name, group) => Enumerable.Range(0, means.Count).Select(mean => SeriesOf(name, group, mean)))],
            Omitted = (groups.Points.Length - shown.Length) * means.Count,
            IsAveraged = isAveraged,
            HasHeldNumbers = groups.Axes.Any(axis => axis.Cells.Length > 1 && rows.CategoryOf(axis.Column) is null),
            Spacing = margins.Spacing,
        };
    }

    /// <summary>The levels of one category: one that interacts with the column if there is one, or else the first. A response with levels needs none.</summary>
    private static Grid Groups(FormulaRows rows, string column, MeanFunction means)
    {
        IEnumerable<Variable> partners = rows.Coding.Terms
            .Where(term => term.Factors.Any(factor => factor.Variable.Columns.Contains(column)))
            .SelectMany(term => term.Factors, (_, factor) => factor.Variable);
        return new(partners.Concat(rows.Coding.Variables)
            .Where(variable => means.Count == 1 && variable is { Category.Count: <= MostSeries, PlainColumn: not null })
            .Select(variable => (variable.PlainColumn!, variable.Category!.Cells))
            .Take(1));
    }

    /// <summary>Evenly spaced values over the data, and out to the doses that lie within half that range of them.</summary>
    private static double[] Spread(WeightedValues values, Band[] doses, bool isLogarithmic)
    {
        double Scaled(double x) => isLogarithmic ? Math.Log(x) : x;
        double slack = (Scaled(values.Most) - Scaled(values.Least)) / 2;
        double[] ends = [.. doses.Select(dose => dose.Mean).Where(x => Scaled(x) > Scaled(values.Least) - slack && Scaled(x) < Scaled(values.Most) + slack), values.Least, values.Most];
        (double least, double most) = (ends.Min(), ends.Max());
        return [.. Enumerable.Range(0, Points)
            .Select(k => Scaled(least) + ((Scaled(most) - Scaled(least)) * k / (Points - 1)))
            .Select(x => Math.Clamp(isLogarithmic ? Math.Exp(x) : x, least, most))];
    }
}
