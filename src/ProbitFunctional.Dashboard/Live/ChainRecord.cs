namespace ProbitFunctional.Dashboard;

/// <summary>One chain, in bounded memory: evenly spaced draws with the mean of all up to each, and the latest draws.</summary>
internal sealed class ChainRecord(int chain, int coefficients)
{
    /// <summary>Whatever is kept survives collections, and those hold up every chain.</summary>
    private const int SpacedValues = 1 << 15;
    private const int MostRecent = 1000;

    private readonly Thinned<SpacedDraw> spaced = new(Math.Clamp(SpacedValues / coefficients, 512, 4096));
    private readonly Queue<Draw> recent = new();
    private readonly int recentCapacity = Math.Clamp(SpacedValues / coefficients / 2, 256, MostRecent);
    private readonly double[] sums = new double[Math.Min(coefficients, Wording.MostPlotted)];
    private long count;

    public void Add(Draw draw)
    {
        ReadOnlySpan<double> position = draw.Position.AsSpan();
        for (int j = 0; j < sums.Length; j++)
        {
            sums[j] += position[j];
        }

        count++;
        spaced.Add((Record: this, Draw: draw), static next => new(next.Draw, next.Record.Means()));
        if (recent.Count == recentCapacity)
        {
            recent.Dequeue();
        }

        recent.Enqueue(draw);
    }

    public ChainView Copy() => new(chain, count, spaced.Spacing, [.. spaced.Items], [.. recent]);

    private double[] Means() => Array.ConvertAll(sums, sum => sum / count);
}

internal sealed record SpacedDraw(Draw Draw, double[] Means);

/// <summary>A record at one moment, for a viewer's thread.</summary>
internal sealed record ChainView(int Chain, long Count, long Spacing, SpacedDraw[] Spaced, Draw[] Recent)
{
    public double[] Numbers() => Array.ConvertAll(Spaced, each => (double)each.Draw.Iteration);

    public double[] Values(int coefficient) => Array.ConvertAll(Spaced, each => each.Draw.Position[coefficient]);

    public ChainSeries Series(int coefficient) => new(
        Values(coefficient),
        Array.ConvertAll(Spaced, each => each.Means[coefficient]),
        Array.ConvertAll(Recent, draw => draw.Position[coefficient]));
}
