using System.Collections.Immutable;
using System.Runtime.InteropServices;
using System.Text.Json.Serialization;
using ProbitFunctional.Kernels;

namespace ProbitFunctional;

/// <summary>How well a model predicts some rows. A score that the model or the rows do not have is NaN. Its text is a table.</summary>
[JsonConverter(typeof(ResultJsonConverter<Scores>))]
public sealed class Scores
{
    internal Scores(FamilyKernel family, ScoreSums sums, long droppedRows, IEnumerable<Warning> warnings)
    {
        IsBinary = family.HasTrials && !sums.IsFractional;
        (Observations, DroppedRows, Warnings) = (sums.Observations, droppedRows, [.. warnings]);
        Trials = family.HasTrials ? sums.Units : double.NaN;
        LogLoss = sums.LogLoss / sums.Units;
        Auc = IsBinary ? AreaUnderCurve(CollectionsMarshal.AsSpan(sums.Ranked)) : double.NaN;
        Brier = IsBinary ? sums.SquaredError / sums.Units : double.NaN;
        RootMeanSquaredError = family.HasTrials || family.Levels.Count > 0 ? double.NaN : Math.Sqrt(sums.SquaredError / sums.Units);
    }

    /// <summary>The rows that were scored, each counted by its weight.</summary>
    public double Observations { get; }

    /// <summary>For a binomial response, the trials in those rows. Each is scored as a row of its own.</summary>
    public double Trials { get; }

    /// <summary>The rows left out, for a missing value or because they have no prediction.</summary>
    public long DroppedRows { get; }

    /// <summary>The mean of minus the natural logarithm of the probability, or the density, that the model gave each outcome. Lower is better.</summary>
    public double LogLoss { get; }

    /// <summary>For a binary response, the probability that a success was predicted higher than a failure, with a tie as a half.</summary>
    public double Auc { get; }

    /// <summary>For a binary response, the mean squared difference between the outcome and its predicted probability. Lower is better.</summary>
    public double Brier { get; }

    /// <summary>For counts and amounts, the root of the mean squared difference between the outcome and its predicted mean.</summary>
    public double RootMeanSquaredError { get; }

    /// <summary>What the reader should know about the model and about these rows.</summary>
    public ImmutableArray<Warning> Warnings { get; }

    internal bool IsBinary { get; }

    /// <summary>The table without the warnings.</summary>
    internal string Summary
    {
        get
        {
            (string Name, double Value)[] scores = [("Log loss", LogLoss), ("AUC", Auc), ("Brier score", Brier), ("Root mean squared error", RootMeanSquaredError)];
            string[][] rows =
            [
                ["Observations", Text.exact(Observations)],
                .. Trials > Observations ? [["Trials", Text.exact(Trials)]] : Array.Empty<string[]>(),
                ["Rows left out", Text.whole(DroppedRows)],
                .. scores.Where(score => !double.IsNaN(score.Value)).Select(score => new[] { score.Name, Text.digits(4, score.Value) }),
            ];
            return string.Join(Environment.NewLine, Text.table(rows));
        }
    }

    /// <summary>The table, and then the warnings.</summary>
    public override string ToString() => string.Join($"{Environment.NewLine}Warning: ", Warnings.Select(warning => warning.Message).Prepend(Summary));

    /// <summary>Mann and Whitney's statistic, over runs of equal predictions.</summary>
    private static double AreaUnderCurve(Span<RankedRow> rows)
    {
        rows.Sort((a, b) => a.LogOdds.CompareTo(b.LogOdds));
        double pairs = 0, successes = 0, failures = 0;
        for (int next = 0; next < rows.Length;)
        {
            double yes = 0, no = 0;
            for (double tied = rows[next].LogOdds; next < rows.Length && rows[next].LogOdds.Equals(tied); next++)
            {
                (yes, no) = (yes + rows[next].Successes, no + rows[next].Failures);
            }

            pairs += yes * (failures + (no / 2));
            (successes, failures) = (successes + yes, failures + no);
        }

        return pairs / (successes * failures);
    }
}
