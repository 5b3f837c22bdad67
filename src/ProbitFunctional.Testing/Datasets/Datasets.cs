using FsCheck;
using FsCheck.Fluent;

namespace ProbitFunctional.Testing;

/// <summary>
/// FsCheck generators of datasets. Each case has its property by construction, and keeps it as it shrinks, so none is
/// discarded. With no family given, they draw from probit, logit, complementary log-log and Poisson.
/// </summary>
public static class Datasets
{
    /// <summary>
    /// Datasets whose likelihood has one maximum. They have up to 4 columns and 4 levels, in many units, and at times
    /// weights, trials, an offset or no intercept.
    /// </summary>
    public static Arbitrary<Dataset> WithMaximum(Family? family = null) => Generate(family, AnchoredRows.Varied);

    /// <summary>Datasets with a maximum, at most 2 columns of about unit size, and at most 26 rows, or 32 with levels.</summary>
    public static Arbitrary<Dataset> Small(Family? family = null) => Generate(family, AnchoredRows.Small);

    /// <summary>Datasets with no maximum: the last column separates the responses, completely or in part.</summary>
    public static Arbitrary<Dataset> Separated(Family? family = null) => family is Family.Gaussian or Family.Gamma
        ? throw new ArgumentOutOfRangeException(nameof(family), family, "That family always has a maximum.")
        : Generate(family, (chosen, size, seed) => AnchoredRows.Varied(chosen, size, seed).Derive(Separate));

    /// <summary>Datasets whose last column is a combination of the others. Without it, they have a maximum.</summary>
    public static Arbitrary<Dataset> Aliased(Family? family = null) =>
        Generate(family, (chosen, size, seed) => AnchoredRows.Varied(chosen, size, seed).Derive(Alias));

    /// <summary>
    /// Your own model's rows, in every case; only a law's random choices vary. They shrink to fewer rows that still have
    /// a maximum.
    /// </summary>
    public static Arbitrary<Dataset> Of(Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return Arb.From(Seeds.Select(OwnRows.Read(model).WithSeed), data => data.Shrink());
    }

    private static Gen<int> Seeds => Gen.Choose(0, int.MaxValue - 1);

    private static Arbitrary<Dataset> Generate(Family? family, Func<Family, int, int, Dataset> make)
    {
        if (family is { } given && (!Enum.IsDefined(given) || given == Family.Custom))
        {
            throw new ArgumentOutOfRangeException(nameof(family), family, "There are no datasets for that family. For one of your own, use Datasets.Of with a model.");
        }

        Gen<Dataset> datasets = Gen.Sized(size =>
            from chosen in family is { } only ? Gen.Constant(only) : Gen.Elements(Family.Probit, Family.Logit, Family.CLogLog, Family.Poisson)
            from seed in Seeds
            select make(chosen, size, seed));
        return Arb.From(datasets, data => data.Shrink());
    }

    private static IEnumerable<Row> Separate(Dataset data)
    {
        if (data.Plain.HasTrials && data.Seed % 2 == 0)
        {
            // The new column is above zero for every success and below it for every failure.
            return data.Rows.Select((row, i) => row.Y > 0
                ? row with { X = [.. row.X, 1 + (i % 3)], Y = row.Trials }
                : row with { X = [.. row.X, -1 - (i % 3)] });
        }

        // The new column marks a group with no events, or with the first level alone, whose coefficient falls without end.
        return data.Rows
            .Select(row => row with { X = [.. row.X, 0] })
            .Concat(data.Rows.Take(2).Select(row => row with { X = [.. row.X, 1], Y = 0 }));
    }

    // Powers of two keep the combination exact where it has one term.
    private static IEnumerable<Row> Alias(Dataset data) => data.Rows.Select(row => row with
    {
        X = [.. row.X, row.X.Length == 0 ? 2 : (2 * row.X[0]) - (row.X[^1] / 2) + data.FirstSlope],
    });
}
