namespace ProbitFunctional.Kernels;

/// <summary>A row's log odds of a success, with its successes and failures.</summary>
internal readonly record struct RankedRow(double LogOdds, double Successes, double Failures);

/// <summary>Sums over rows whose outcomes a model did not see. Each counts frequencies.</summary>
internal sealed class ScoreSums
{
    public double Observations { get; set; }

    /// <summary>The trials; without any, the observations.</summary>
    public double Units { get; set; }

    public double LogLoss { get; set; }

    public double SquaredError { get; set; }

    /// <summary>The rows that have no prediction.</summary>
    public long Unpredicted { get; set; }

    /// <summary>Whether some count of successes is not whole, so that the rows are no binary outcomes.</summary>
    public bool IsFractional { get; set; }

    public List<RankedRow> Ranked { get; } = [];

    /// <summary>The sums of all the parts, in order. It empties each part's list.</summary>
    public static ScoreSums Of(ScoreSums[] parts)
    {
        var all = new ScoreSums();
        all.Ranked.Capacity = parts.Sum(part => part.Ranked.Count);
        foreach (ScoreSums part in parts)
        {
            (all.Observations, all.Units, all.Unpredicted) = (all.Observations + part.Observations, all.Units + part.Units, all.Unpredicted + part.Unpredicted);
            (all.LogLoss, all.SquaredError, all.IsFractional) = (all.LogLoss + part.LogLoss, all.SquaredError + part.SquaredError, all.IsFractional || part.IsFractional);
            all.Ranked.AddRange(part.Ranked);
            part.Ranked.Clear();
            part.Ranked.TrimExcess();
        }

        return all;
    }
}

/// <summary>Scores predictions against outcomes. A posterior predicts by the mean of its draws' densities.</summary>
/// <param name="function">The means.</param>
/// <param name="density">The family with every unknown among its parameters; null if it has no density.</param>
/// <param name="draws">The reported parameters, of <paramref name="density"/> if there is one. A fit is one draw.</param>
/// <param name="aliases">The directions that the data leave open, if it is a fit.</param>
internal sealed class PredictiveScores(MeanFunction function, FamilyKernel? density, double[][] draws, Estimability? aliases)
{
    private readonly FamilyKernel family = function.Family;
    private readonly double[][] own = Array.ConvertAll(draws, draw => density?.Parameters(function.Columns).Own(draw) ?? function.Own(draw));

    /// <summary>Adds a tile in the user's units, with its response and any trials. It writes to the tile.</summary>
    public void Add(Tile tile, ReadOnlySpan<double> frequencies, ScoreSums sums)
    {
        double[] weights = new double[Tile.Capacity], means = function.Average(tile, own)[0];
        bool[]? isOpen = aliases?.OpenRows(tile);
        for (int i = 0; i < tile.Rows; i++)
        {
            weights[i] = isOpen?[i] == true || double.IsNaN(means[i]) ? 0 : frequencies[i];
            sums.Unpredicted += weights[i] == 0 ? 1 : 0;
            sums.Observations += weights[i];
        }

        family.Prepare(tile);
        if (family.HasTrials)
        {
            AddTrials(tile, weights, sums);
            return;
        }

        double[]? logs = density is null ? null : LogDensities(density, tile);
        for (int i = 0; i < tile.Rows; i++)
        {
            if (weights[i] > 0)
            {
                sums.Units += weights[i];
                sums.LogLoss -= weights[i] * (logs?[i] ?? double.NaN);
                sums.SquaredError += weights[i] * (tile.Response[i] - means[i]) * (tile.Response[i] - means[i]);
            }
        }

        var totals = new Totals(tile.Layout.Columns);
        family.Summarise(tile, weights, totals);
        sums.LogLoss -= totals.Constant;
    }

    /// <summary>A count that is zero adds nothing, even where its outcome is impossible.</summary>
    private static double Times(double count, double value) => count == 0 ? 0 : count * value;

    /// <summary>Each trial is scored alone, so grouped rows give what single rows give.</summary>
    private void AddTrials(Tile tile, double[] weights, ScoreSums sums)
    {
        double[] successes = tile.Response.ToArray(), failures = tile.Precomputed.ToArray();
        double[] ofSuccess = LogProbabilities(tile, 1), ofFailure = LogProbabilities(tile, 0);
        for (int i = 0; i < successes.Length; i++)
        {
            if (weights[i] > 0)
            {
                double yes = weights[i] * successes[i], no = weights[i] * failures[i];
                sums.Units += yes + no;
                sums.LogLoss -= Times(yes, ofSuccess[i]) + Times(no, ofFailure[i]);
                sums.SquaredError += (yes * Math.Exp(2 * ofFailure[i])) + (no * Math.Exp(2 * ofSuccess[i]));
                sums.IsFractional |= !double.IsInteger(successes[i]) || !double.IsInteger(failures[i]);
                sums.Ranked.Add(new(ofSuccess[i] - ofFailure[i], yes, no));
            }
        }
    }

    private double[] LogProbabilities(Tile tile, double outcome)
    {
        tile.Response.Fill(outcome);
        tile.Precomputed.Fill(1 - outcome);
        return LogDensities(family, tile);
    }

    /// <summary>Each row's log of the mean density over the draws, less the family's constant. The sum is kept relative to its largest term.</summary>
    private double[] LogDensities(FamilyKernel of, Tile tile)
    {
        double[] largest = new double[tile.Rows], sums = new double[tile.Rows], eta = new double[of.Blocks * Tile.Capacity];
        var terms = new RowTerms(of, new double[RowTerms.Slots(of) * Tile.Capacity]);
        int columns = tile.Layout.Columns;
        Array.Fill(largest, double.MinValue);
        foreach (double[] parameters in own)
        {
            Products.Predict(tile, of.Blocks, parameters, eta);
            of.Terms(tile, eta, parameters.AsSpan(of.Blocks * columns), InformationKind.None, terms);
            for (int i = 0; i < sums.Length; i++)
            {
                double log = terms.LogLikelihood[i];
                (largest[i], sums[i]) = log > largest[i] ? (log, (sums[i] * Math.Exp(largest[i] - log)) + 1) : (largest[i], sums[i] + Math.Exp(log - largest[i]));
            }
        }

        return [.. largest.Zip(sums, (log, sum) => log + Math.Log(sum / own.Length))];
    }
}
