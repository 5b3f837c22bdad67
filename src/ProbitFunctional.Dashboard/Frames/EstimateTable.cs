namespace ProbitFunctional.Dashboard;

/// <summary>A table of coefficients or effects. The page plots its intervals beside it.</summary>
internal sealed record EstimateTable(string Note, IReadOnlyList<EstimateColumn> Columns, IReadOnlyList<EstimateRow> Rows)
{
    private const int EssBulkColumn = 5;
    private const int RhatColumn = 7;

    /// <summary>Whether zero means no effect, so that the plot shows it and may give each row its own scale.</summary>
    public bool HasZero { get; init; } = true;

    public int Plotted => Math.Min(Rows.Count, Wording.MostPlotted);

    /// <summary>Only the reason why there is no table.</summary>
    public static EstimateTable Absent(string reason) => new(reason, [], []);

    /// <summary>Estimates that have no errors yet.</summary>
    public static EstimateTable Of(string note, IEnumerable<string> names, IEnumerable<double> estimates) =>
        new(note, [new("Estimate", "estimate")], [.. names.Zip(estimates, (name, estimate) => new EstimateRow(Wording.Safe(name), [estimate]))]);

    public static EstimateTable Of(string note, Fit fit, IReadOnlyList<Coefficient> rows) => new(
        note + Wording.PlottedNote(rows.Count),
        [new("Estimate", "estimate"), new("Std. error", "stdError"), new(double.IsFinite(fit.DegreesOfFreedom) ? "t" : "z", "z", "z"), new("p", "p", "p"), .. Ends(fit.Level)],
        [
            .. rows.Select(row => new EstimateRow(Wording.Safe(row.Name), [row.Estimate, row.StdError, row.Z, row.P, row.Lower, row.Upper])
            {
                Interval = Interval.Of(row.Estimate, row.Lower, row.Upper),
                Remark = double.IsInfinity(row.Estimate) ? "infinite"
                    : double.IsInfinity(row.Lower) || double.IsInfinity(row.Upper) ? "unbounded"
                    : !double.IsNaN(row.Estimate) ? null
                    : row.Warning is null or { Code: "not-estimable" } ? "aliased" : "no value",
            }),
        ]);

    public static EstimateTable Of(string note, double level, IReadOnlyList<Marginal> rows) => new(
        note + Wording.PlottedNote(rows.Count),
        [
            new("Mean", "mean"), new("SD", "sd"), .. Ends(level), new("MCSE", "mcse", "short"),
            new("Bulk ESS", "essBulk", "count"), new("Tail ESS", "essTail", "count"), new("R-hat", "rhat", "rhat"),
        ],
        [
            .. rows.Select(row => new EstimateRow(Wording.Safe(row.Name), [row.Mean, row.Sd, row.Lower, row.Upper, row.Mcse, row.EssBulk, row.EssTail, row.Rhat])
            {
                Interval = Interval.Of(row.Mean, row.Lower, row.Upper),
                Missed = [.. Misses(row)],
            }),
        ]);

    /// <summary>Margins or doses, which nobody tests against zero.</summary>
    public static EstimateTable Untested(string note, double level, IReadOnlyList<Coefficient> rows) => Located(
        note, [new("Estimate", "estimate"), new("Std. error", "stdError"), .. Ends(level)], [.. rows.Select(row => (row.Name, new[] { row.Estimate, row.StdError, row.Lower, row.Upper }))]);

    /// <summary>A posterior's doses, which have a median even where they have no mean.</summary>
    public static EstimateTable OfMedians(string note, double level, IReadOnlyList<Marginal> rows) => Located(
        note, [new("Median", "median"), new("SD", "sd"), .. Ends(level)], [.. rows.Select(row => (row.Name, new[] { row.Median, row.Sd, row.Lower, row.Upper }))]);

    /// <summary>A posterior's table, with the maximum-likelihood estimates in front of the means.</summary>
    public EstimateTable Beside(IReadOnlyList<Coefficient> maximum) => new(
        $"{Note} ML is the maximum-likelihood estimate, which uses no prior.",
        [new("ML", "maximumLikelihood"), .. Columns],
        [
            .. Rows.Zip(maximum, (row, other) => row with
            {
                Values = [other.Estimate, .. row.Values],
                Missed = [.. row.Missed.Select(column => column + 1)],
                Beside = Interval.Of(other.Estimate, other.Lower, other.Upper),
            }),
        ]);

    /// <summary>Each row's values are its centre, its spread and the ends of its interval.</summary>
    private static EstimateTable Located(string note, EstimateColumn[] columns, (string Name, double[] Values)[] rows) => new(
        note + Wording.PlottedNote(rows.Length),
        columns,
        [
            .. rows.Select(row => new EstimateRow(Wording.Safe(row.Name), row.Values)
            {
                Interval = Interval.Of(row.Values[0], row.Values[2], row.Values[3]),
                Remark = Array.Exists(row.Values, double.IsInfinity) ? "unbounded" : double.IsNaN(row.Values[0]) ? "no value" : null,
            }),
        ])
    {
        HasZero = false,
    };

    private static EstimateColumn[] Ends(double level) =>
        [new($"Lower {Wording.Percent(level)}", "lower"), new($"Upper {Wording.Percent(level)}", "upper")];

    private static IEnumerable<int> Misses(Marginal row)
    {
        if (row.EssBulk < Diagnoses.LeastEss)
        {
            yield return EssBulkColumn;
        }

        if (row.Rhat > Diagnoses.LargestRhat)
        {
            yield return RhatColumn;
        }
    }
}

/// <summary>The key is the field's name in the command's JSON, and the format one of those in estimates.js.</summary>
internal sealed record EstimateColumn(string Title, string Key, string Format = "number");

internal sealed record EstimateRow(string Name, double[] Values)
{
    public string? Remark { get; init; }

    /// <summary>The columns whose diagnostics miss their targets.</summary>
    public int[] Missed { get; init; } = [];

    public Interval? Interval { get; init; }

    public Interval? Beside { get; init; }

    /// <summary>The sign of an estimate that is infinite, or else 0.</summary>
    public int Infinite { get; init; }
}

internal sealed record Interval(double Centre, double Lower, double Upper)
{
    public static Interval? Of(double centre, double lower, double upper) => double.IsFinite(centre + lower + upper) ? new(centre, lower, upper) : null;
}
