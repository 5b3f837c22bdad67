using ProbitFunctional.Kernels;

namespace ProbitFunctional.Dashboard;

/// <summary>Rows with like predictions: their mean prediction, and their share of successes with its 95% Wilson interval.</summary>
internal sealed record CalibrationGroup(double Predicted, double Observed, double Lower, double Upper, double Trials);

/// <summary>Observed against predicted probabilities, in two passes that keep no value for each row.</summary>
internal static class Calibration
{
    private const int Groups = 10;

    /// <summary>The groups' limits come from about this many evenly spaced rows. The groups then take in every row.</summary>
    private const int SurveyedRows = 50_000;

    private delegate void RowVisitor(double probability, double successes, double trials);

    /// <summary>Null for a model of counts. An aliased coefficient may be NaN.</summary>
    public static CalibrationGroup[]? Of(Model model, IEnumerable<double> coefficients)
    {
        if (!model.Design.Family.HasTrials)
        {
            return null;
        }

        double[] stored = Centring.toStored(model.Design, [.. coefficients.Select(value => double.IsNaN(value) ? 0 : value)]);
        double[] limits = Limits(model.Design, stored);
        var sums = new (double Predicted, double Successes, double Trials)[limits.Length + 1];
        EachRow(model.Design, stored, (probability, successes, trials) =>
        {
            int place = Array.BinarySearch(limits, probability);
            ref var sum = ref sums[place < 0 ? ~place : place];
            sum = (sum.Predicted + (probability * trials), sum.Successes + successes, sum.Trials + trials);
        });
        return [.. sums.Where(sum => sum.Trials > 0).Select(sum => Group(sum.Predicted / sum.Trials, sum.Successes / sum.Trials, sum.Trials))];
    }

    /// <summary>The largest prediction in each tenth of the trials but the last.</summary>
    private static double[] Limits(Design design, double[] stored)
    {
        long spacing = (design.Totals.Rows / SurveyedRows) + 1, row = 0;
        List<(double Probability, double Trials)> survey = [];
        EachRow(design, stored, (probability, _, trials) =>
        {
            if (row++ % spacing == 0)
            {
                survey.Add((probability, trials));
            }
        });
        survey.Sort();
        double total = survey.Sum(each => each.Trials), seen = 0;
        List<double> limits = [];
        foreach ((double probability, double trials) in survey)
        {
            seen += trials;
            while (limits.Count < Groups - 1 && seen * Groups >= total * (limits.Count + 1))
            {
                limits.Add(probability);
            }
        }

        return [.. limits.Distinct()];
    }

    private static void EachRow(Design design, double[] stored, RowVisitor visit)
    {
        var probabilities = new double[Tile.Capacity];
        for (int index = 0; index < design.Tiles; index++)
        {
            Tile tile = design.TileAt(index);
            Span<double> eta = Scratch.Slots(1), rows = probabilities.AsSpan(0, tile.Rows);
            Products.Predict(tile, stored, eta);
            eta[..tile.Rows].CopyTo(rows);
            design.Family.Means(rows, rows, [], []);
            for (int i = 0; i < rows.Length; i++)
            {
                double weight = tile.Weights.IsEmpty ? 1 : tile.Weights[i];
                visit(rows[i], weight * tile.Response[i], weight * (tile.Response[i] + tile.Precomputed[i]));
            }
        }
    }

    private static CalibrationGroup Group(double predicted, double observed, double trials)
    {
        double z = Wald.critical(0.95), pull = z * z / trials;
        double centre = (observed + (pull / 2)) / (1 + pull);
        double halfWidth = z * Math.Sqrt(((observed * (1 - observed)) + (pull / 4)) / trials) / (1 + pull);
        return new(predicted, observed, centre - halfWidth, centre + halfWidth, trials);
    }
}
