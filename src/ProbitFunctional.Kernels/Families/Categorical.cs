namespace ProbitFunctional.Kernels;

/// <summary>A response with levels, each with a probability. A row holds its level's index, and every level has rows.</summary>
internal abstract record Categorical : FamilyKernel
{
    /// <summary>A multinomial tile has a slot for each pair of levels, and these take 10 MB.</summary>
    public const int MostLevels = 100;

    /// <summary>Empty until the rows are known.</summary>
    public string[] LevelNames { get; init; } = [];

    /// <summary>Whether the order of the levels is part of the model.</summary>
    public abstract bool IsOrdered { get; }

    public override IReadOnlyList<string> Levels => LevelNames;

    public override string MeanName => "probability";

    /// <summary>The family for a response with these levels, of which there are at least two.</summary>
    public abstract Categorical WithLevels(string[] levels);

    public override string? Problem(double response, double trials) => double.IsFinite(response) ? null : "a level is a finite number";

    public override void Summarise(Tile tile, Span<double> frequencies, Totals totals)
    {
        double[] counts = totals.LevelCounts ??= new double[LevelNames.Length];
        Span<double> levels = tile.Response;
        for (int i = 0; i < levels.Length; i++)
        {
            counts[(int)levels[i]] += frequencies[i];
        }
    }

    public override double NullValue(Totals totals) => totals.LevelCounts!.Sum(count => count * Math.Log(count / totals.Observations));
}
