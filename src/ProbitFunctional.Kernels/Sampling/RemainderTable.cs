namespace ProbitFunctional.Kernels;

/// <summary>What a row that was drawn says about a move.</summary>
/// <param name="Bound">The row's c.</param>
/// <param name="Change">The change in what its log-likelihood has beyond the second-order expansion.</param>
/// <param name="Rounding">The most that rounding may have added to that change.</param>
internal readonly record struct RowChange(double Bound, double Change, double Rounding);

/// <summary>
/// Draws a design's light rows in proportion to their <see cref="RemainderBounds"/>, wherever they lie. On other machines,
/// a part is drawn first, and it draws the row. It never changes.
/// </summary>
internal sealed class RemainderTable
{
    private readonly Design design;
    private readonly LocalRemainders? local;
    private readonly Partitioned? parts;
    private readonly double[] ends;
    private readonly int heavyTiles;

    public RemainderTable(Design design, RemainderBounds bounds)
    {
        this.design = design;
        parts = design.Store.Parts?.Derive(new Bounding(DesignView.Of(design), bounds));
        local = parts is null ? new(design, bounds, 0) : null;
        List<double> sums = [];
        foreach ((double total, double growth, long heavy) in new Summary().PutTo(local!, parts))
        {
            sums.Add(Total += total);
            Growth = Math.Max(Growth, growth);
            HeavyRows += heavy;
            heavyTiles += (int)((heavy + Tile.Capacity - 1) / Tile.Capacity);
        }

        ends = [.. sums];
    }

    /// <summary>C, the sum of the light rows' bounds.</summary>
    public double Total { get; }

    /// <summary>ε: at a whitened distance r from the centre, no light row's third derivative has grown by over exp(εr).</summary>
    public double Growth { get; }

    public long HeavyRows { get; }

    /// <summary>A copy of the heavy rows, of which there must be some. Its totals still describe all rows.</summary>
    public Design CopyHeavyRows() => local?.CopyHeavyRows(null) ?? design with { Store = TileStore.Of(parts!.Derive(new HeavyCopy()), heavyTiles) };

    /// <summary>Draws one light row for each pair of uniform numbers, at most a tile's worth, and finds its change between two points.</summary>
    public RowChange[] Read(ReadOnlySpan<double> uniforms, double[] from, double[] to)
    {
        if (local is not null)
        {
            return local.Read(uniforms, from, to);
        }

        // What is left of a uniform number within its part's stretch is uniform too.
        (int[] drawn, double[] within) = (new int[uniforms.Length / 2], uniforms.ToArray());
        for (int i = 0; i < drawn.Length; i++)
        {
            double place = Math.Min(uniforms[2 * i] * Total, Math.BitDecrement(Total));
            drawn[i] = LocalRemainders.FirstAbove(ends, place);
            double start = drawn[i] == 0 ? 0 : ends[drawn[i] - 1];
            within[2 * i] = (place - start) / (ends[drawn[i]] - start);
        }

        return [.. parts!.Ask(new Draws(drawn, within, from, to), [.. drawn.Distinct().Order()]).SelectMany(changes => changes)];
    }

    private sealed record Bounding(DesignView View, RemainderBounds Bounds) : Derivation<Design, LocalRemainders>
    {
        protected override LocalRemainders From(Design piece, Site site) => new(View.Apply(piece), Bounds, site.Part);
    }

    private sealed record HeavyCopy : Derivation<LocalRemainders, Design>
    {
        protected override Design From(LocalRemainders piece, Site site) => piece.CopyHeavyRows(site.Tiles);
    }

    private sealed record Summary : Query<LocalRemainders, (double Total, double Growth, long HeavyRows)>
    {
        public override (double, double, long) Of(LocalRemainders piece) => (piece.Total, piece.Growth, piece.HeavyRows);
    }

    private sealed record Draws(int[] Parts, double[] Uniforms, double[] From, double[] To) : Query<LocalRemainders, RowChange[]>
    {
        public override RowChange[] Of(LocalRemainders piece) => piece.Read([.. Uniforms.Where((_, k) => Parts[k / 2] == piece.Part)], From, To);
    }
}
