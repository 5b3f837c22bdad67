namespace ProbitFunctional.Kernels;

/// <summary>The rows of a model made from arrays, in which each column but the intercept is a variable of its own.</summary>
internal sealed class DesignEffectRows : IEffectRows
{
    private const int TilesInBlock = 32;

    private readonly Design design;
    private readonly int[] columns = [];
    private readonly double[][] settings = [];

    /// <summary>For the effect of each column.</summary>
    public DesignEffectRows(Design design, IEnumerable<string> names)
    {
        this.design = design;
        int first = design.Layout.HasIntercept ? 1 : 0;
        Estimands = [.. names.Skip(first).Select((name, average) => new Estimand(name, average))];
        Plain = [.. Estimands.Select(effect => new PlainEffect(effect.Average, first + effect.Average))];
    }

    /// <summary>For the margin at each of some settings, each with a name and a value for each of the columns.</summary>
    public DesignEffectRows(Design design, IEnumerable<string> names, int[] columns, double[][] settings)
    {
        (this.design, this.columns, this.settings) = (design, columns, settings);
        Estimands = [.. names.Select((name, average) => new Estimand(name, average))];
        Plain = [];
    }

    public IReadOnlyList<Estimand> Estimands { get; }

    public int Averages => Estimands.Count;

    public IReadOnlyList<PlainEffect> Plain { get; }

    public EffectFaults Faults { get; } = new();

    public int Blocks => (design.Tiles + TilesInBlock - 1) / TilesInBlock;

    public IEnumerable<EffectTile> Tiles(int block)
    {
        var values = new double[design.Layout.TileLength];
        for (int index = block * TilesInBlock; index < Math.Min(design.Tiles, (block + 1) * TilesInBlock); index++)
        {
            int rows = Restore(design.TileAt(index), values);
            yield return new(design.Layout, values, rows, Weights(new(design.Layout, values, rows)), [], settings.Length == 0 ? [] : [Supposed(values, rows)]);
        }
    }

    private static double[] Weights(Tile tile)
    {
        var weights = new double[Tile.Capacity];
        bool hasTrials = tile.Layout.Extras.HasFlag(RowExtras.Trials);
        for (int i = 0; i < tile.Rows; i++)
        {
            weights[i] = (tile.Weights.IsEmpty ? 1 : tile.Weights[i]) * (hasTrials ? tile.Response[i] + tile.Precomputed[i] : 1);
        }

        return weights;
    }

    private Counterfactuals Supposed(double[] values, int rows)
    {
        RowPart Part(Func<int, double[]> valuesOf) => new([.. columns.Select((column, k) => new TermValues(column, null, valuesOf(k)))], null);
        double[] Filled(double value) => [.. Enumerable.Repeat(value, rows), .. new double[Tile.Capacity - rows]];
        return new(
            0,
            Part(k => values.AsSpan(design.Layout.SlotOfColumn[columns[k]] * Tile.Capacity, Tile.Capacity).ToArray()),
            Array.ConvertAll(settings, setting => Part(k => Filled(setting[k]))));
    }

    /// <summary>Copies a stored tile back into the user's units, and gives its number of rows.</summary>
    private int Restore(Tile stored, Span<double> values)
    {
        stored.Values.CopyTo(values);
        var tile = new Tile(design.Layout, values, stored.Rows);
        foreach (int column in design.Layout.Dense)
        {
            double unit = 1 / design.Scales[column], centre = design.Centres[column];
            foreach (ref double x in unit == 1 && centre == 0 ? [] : tile.Column(column))
            {
                x = (x * unit) + centre;
            }
        }

        return stored.Rows;
    }
}
