namespace ProbitFunctional.Kernels;

/// <summary>The rows of a model made from arrays, in which each column but the intercept is a variable of its own.</summary>
internal sealed class DesignEffectRows : IEffectRows
{
    private const int TilesInBlock = 32;

    private readonly Design design;

    public DesignEffectRows(Design design, IEnumerable<string> names)
    {
        this.design = design;
        int first = design.Layout.HasIntercept ? 1 : 0;
        Names = [.. names.Skip(first)];
        Plain = [.. Names.Select((_, effect) => new PlainEffect(effect, first + effect))];
    }

    public IReadOnlyList<string> Names { get; }

    public IReadOnlyList<PlainEffect> Plain { get; }

    public int Blocks => (design.Tiles + TilesInBlock - 1) / TilesInBlock;

    public IEnumerable<EffectTile> Tiles(int block)
    {
        var values = new double[design.Layout.TileLength];
        for (int index = block * TilesInBlock; index < Math.Min(design.Tiles, (block + 1) * TilesInBlock); index++)
        {
            yield return new(design.Layout, values, Restore(design.TileAt(index), values), [], []);
        }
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
