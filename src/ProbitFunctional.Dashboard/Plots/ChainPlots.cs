namespace ProbitFunctional.Dashboard;

/// <summary>One coefficient in one chain.</summary>
/// <param name="Values">Draws from the whole run, evenly spaced.</param>
/// <param name="Means">The mean of all draws up to each of them.</param>
/// <param name="Consecutive">Draws with none left out between, for the autocorrelations.</param>
internal sealed record ChainSeries(double[] Values, double[] Means, double[] Consecutive);

/// <summary>One coefficient's four plots. Each array of arrays has one for each chain.</summary>
internal sealed record CoefficientPlots(
    string Name, double Rhat, double Ess, double[][] Traces, double[] Grid, double[][] Densities, double[][] Means, double[] Autocorrelations)
{
    public bool MissesRhat => Rhat > Diagnoses.LargestRhat;

    public bool MissesEss => Ess < Diagnoses.LeastEss;
}

/// <summary>How the chains mix. The band holds 95% of the autocorrelations of independent draws.</summary>
internal sealed record ChainPlots(string Note, int[] Numbers, double[][] TraceDraws, double[][] MeanDraws, double Band, CoefficientPlots[] Coefficients)
{
    /// <summary>As many as there are colours that colour-blind readers can tell apart.</summary>
    public const int MostChains = 8;

    private const int TracePoints = 250;
    private const int MeanPoints = 80;
    private const int Lags = 30;

    /// <param name="note">What to add to the description.</param>
    /// <param name="model">The model.</param>
    /// <param name="marginals">The coefficients' diagnostics, or none.</param>
    /// <param name="chains">The chains' numbers, from 0.</param>
    /// <param name="draws">For each of them, the numbers of the draws in its series. There is at least one.</param>
    /// <param name="seriesOf">The series at a place in <paramref name="chains"/>, for a coefficient.</param>
    public static ChainPlots Of(string note, Model model, IReadOnlyList<Marginal> marginals, int[] chains, double[][] draws, Func<int, int, ChainSeries> seriesOf)
    {
        int consecutive = 0;
        var plots = new CoefficientPlots[Math.Min(model.Names.Length, Wording.MostPlotted)];
        for (int j = 0; j < plots.Length; j++)
        {
            ChainSeries[] series = [.. chains.Select((_, k) => seriesOf(k, j))];
            consecutive = series.Min(each => each.Consecutive.Length);
            plots[j] = Plot(Wording.Safe(model.Names[j]), marginals.ElementAtOrDefault(j), series, consecutive);
        }

        string thinned = draws.Any(each => each.Length > TracePoints) ? $" A trace shows {TracePoints} evenly spaced draws." : "";
        return new(
            $"Chains that mix overlap, and their running means meet. Independent draws would keep 95% of the autocorrelations in the band.{thinned}{note}{Wording.PlottedNote(model.Names.Length)}",
            [.. chains.Select(chain => chain + 1)],
            [.. draws.Select(each => Spaced(each, TracePoints))],
            [.. draws.Select(each => Settled(each))],
            Wald.critical(0.95) / Math.Sqrt((double)consecutive * chains.Length),
            plots);
    }

    private static CoefficientPlots Plot(string name, Marginal? marginal, ChainSeries[] series, int consecutive)
    {
        double low = series.Min(each => each.Values.Min()), high = series.Max(each => each.Values.Max());
        double[] grid = Density.Grid(low, high);
        double[][] densities = [.. series.Select(each => Density.On(grid, each.Values))];
        return new(
            name,
            marginal?.Rhat ?? double.NaN,
            marginal?.EssBulk ?? double.NaN,
            [.. series.Select(each => Rounded(Spaced(each.Values, TracePoints), high - low))],
            Rounded(grid, high - low),
            [.. densities.Select(density => Rounded(density, density.Max()))],
            [.. series.Select(each => Rounded(Settled(each.Means), (high - low) / 100))],
            Autocorrelations([.. series.Select(each => each.Consecutive[^consecutive..])]));
    }

    private static double[] Autocorrelations(double[][] chains)
    {
        var covariance = Mixing.autocovariance(Mixing.centre(chains));
        double variance = covariance.Invoke(0);
        return Rounded([.. Enumerable.Range(0, Math.Min(Lags + 1, chains[0].Length)).Select(lag => covariance.Invoke(lag) / variance)], 1);
    }

    /// <summary>At most so many of the values, from the first to the last.</summary>
    private static double[] Spaced(double[] values, int most) => values.Length <= most
        ? values
        : [.. Enumerable.Range(0, most).Select(i => values[(long)i * (values.Length - 1) / (most - 1)])];

    /// <summary>The mean of one draw is left out of a long run, since it would set the scale of the plot.</summary>
    private static double[] Settled(double[] means) => Spaced(means, MeanPoints)[(means.Length > MeanPoints ? 1 : 0)..];

    /// <summary>Four digits of a plot's range are more than a screen shows, and take a third of the text.</summary>
    private static double[] Rounded(double[] values, double range)
    {
        double decimals = 4 - Math.Floor(Math.Log10(range));
        return decimals is >= 0 and <= 15 ? Array.ConvertAll(values, value => Math.Round(value, (int)decimals)) : values;
    }
}
