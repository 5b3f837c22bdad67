using MathNet.Numerics.Distributions;

namespace ProbitFunctional.Testing;

/// <summary>
/// Makes datasets whose maximum exists. Each coefficient has an anchor: a point with both a success and a failure,
/// with every level, or with two different numbers. The anchors are linearly independent, so in every direction the likelihood of one of them
/// falls to zero, whatever the other rows are.
/// </summary>
internal static class AnchoredRows
{
    public static Dataset Small(Family family, int size, int seed)
    {
        var random = new Random(seed);
        int rows = random.Next(4, 5 + Math.Min(size, 16));
        PlainFamily plain = Plain(family, seed);
        return new Dataset(ResponseFamily.Of(family), plain, true, Standard(family, plain, true, random.Next(3), rows, false, random), seed, Shrink);
    }

    public static Dataset Varied(Family family, int size, int seed)
    {
        var random = new Random(seed);
        int columns = random.Next(5);
        bool hasIntercept = columns == 0 || random.Next(6) > 0 || family is Family.OrderedProbit or Family.OrderedLogit;
        PlainFamily plain = Plain(family, seed);

        // One case in ten is long enough to need more than one tile of the kernels.
        int rows = random.Next((random.Next(10) == 0 ? 6 * size : size) + 4);
        double[] units = [.. Enumerable.Range(0, columns).Select(_ => Math.Pow(10, random.Next(2) * random.Next(-3, 4)))];
        int[] shifts = [.. units.Select(_ => hasIntercept && random.Next(4) == 0 ? random.Next(-100, 101) : 0)];

        // A decimal keeps 15 digits, so that the values print as short as they are.
        IEnumerable<Row> scaled = Standard(family, plain, hasIntercept, columns, rows, true, random).Select(row => row with
        {
            X = [.. row.X.Select((x, j) => (double)(decimal)((x + shifts[j]) * units[j]))],
        });
        return new Dataset(ResponseFamily.Of(family), plain, hasIntercept, scaled, seed, Shrink);
    }

    private static PlainFamily Plain(Family family, int seed) => PlainFamily.Of(ResponseFamily.Of(family), 3 + (seed % 2));

    private static Row[] Standard(Family family, PlainFamily plain, bool hasIntercept, int columns, int count, bool mayHaveExtras, Random random)
    {
        bool Sometimes() => mayHaveExtras && random.Next(3) == 0;
        double Draw(double sd) => Math.Round(Math.Clamp(Normal.Sample(random, 0, 1), -3, 3) * sd, 2) + 0.0;

        bool hasWeights = Sometimes(), hasOffset = Sometimes() && family != Family.Multinomial, hasTrials = Sometimes() && plain.HasTrials;
        Row Blank(double[] x) => new(x, 0, hasTrials ? random.Next(1, 7) : 1, hasWeights ? random.Next(1, 5) : 1, hasOffset ? Draw(0.5) : 0);

        double intercept = hasIntercept ? Draw(0.5) : 0;
        double[] slopes = [.. Enumerable.Range(0, columns).Select(_ => Draw(plain.HasTrials || plain.Levels > 0 ? 0.7 : 0.3))];
        bool[] isIndicator = [.. slopes.Select(_ => random.Next(4) == 0)];
        var rows = new List<Row>();
        for (int anchor = hasIntercept ? 0 : 1; anchor <= columns; anchor++)
        {
            double[] x = [.. Enumerable.Range(1, columns).Select(j => j == anchor ? 1.0 : 0.0)];
            Row success = Blank(x) with { Anchors = anchor };
            rows.Add(success with { Y = success.Trials });
            rows.Add(Blank(x) with { Anchors = anchor, Y = plain.HasDispersion ? 2.5 : 0 });
            rows.AddRange(Enumerable.Range(0, plain.Levels).Skip(2).Select(level => Blank(x) with { Anchors = anchor, Y = level }));
        }

        // Each of a multinomial's levels has its own multiple of the coefficients.
        double[] coefficients = hasIntercept ? [intercept, .. slopes] : slopes;
        double[] truth = family switch
        {
            Family.OrderedProbit or Family.OrderedLogit => [.. slopes, .. Enumerable.Range(0, plain.Levels - 1).Select(k => intercept + (0.8 * k) - 0.6)],
            Family.Multinomial => [.. Enumerable.Range(1, plain.Levels - 1).SelectMany(level => coefficients.Select(value => value * (1.5 - level)))],
            Family.NegativeBinomial => [.. coefficients, 1.5],
            _ => coefficients,
        };
        for (int i = 0; i < count; i++)
        {
            Row row = Blank([.. isIndicator.Select(indicator => indicator ? random.Next(2) : Draw(1))]);
            rows.Add(row with { Y = plain.Draw(hasIntercept ? [1, .. row.X] : row.X, row, truth, random) });
        }

        Row[] shuffled = [.. rows];
        random.Shuffle(shuffled);
        return shuffled;
    }

    private static IEnumerable<Dataset> Shrink(Dataset data)
    {
        // Any subset of the columns still has a maximum, and a dropped column no longer needs its anchor.
        if (data.Columns + data.FirstSlope > 1)
        {
            for (int column = data.Columns; column >= 1; column--)
            {
                int dropped = column;
                yield return data.With(row => row with
                {
                    X = [.. row.X[..(dropped - 1)], .. row.X[dropped..]],
                    Anchors = row.Anchors == dropped ? null : row.Anchors > dropped ? row.Anchors - 1 : row.Anchors,
                });
            }
        }

        foreach (Dataset fewer in Subsets.Of(data, row => row.Anchors is null, 1))
        {
            yield return fewer;
        }

        Func<Row, Row>[] simplifications =
        [
            row => row with { Weight = 1 },
            row => row with { Offset = 0 },
            row => row with { Trials = 1, Y = data.Plain.Levels > 0 || data.Plain.HasDispersion ? row.Y : Math.Min(row.Y, 1) },
        ];
        foreach (Func<Row, Row> simplify in simplifications.Where(simplify => data.Rows.Any(row => simplify(row) != row)))
        {
            yield return data.With(simplify);
        }
    }
}
