namespace ProbitFunctional.Kernels;

/// <summary>What sets a design apart from the one that its parts were stored as.</summary>
internal sealed record DesignView(int Columns, int Spacing, bool HasDispersionShape)
{
    public static DesignView Of(Design design) => new(design.Columns, design.Spacing, design.Family is WithDispersion);

    public Design Apply(Design part) => part with
    {
        Layout = Columns == part.Columns ? part.Layout : part.Layout.InterceptOnly(),
        Spacing = Spacing,
        Family = HasDispersionShape && part.Family is not WithDispersion ? part.Family.WithDispersion()! : part.Family,
    };
}

/// <summary>Builds designs whose tiles lie on other machines. The parts have the tiles, centres and scales that one machine would give them.</summary>
internal static class PartitionedDesigns
{
    public static Design Build(FamilyKernel family, IRowSource source, Partitioned sources, bool? onDisk, double[] scales)
    {
        int[] tiles = [.. sources.Ask(new TileCount())], firstTiles = new int[tiles.Length];
        for (int part = 1; part < tiles.Length; part++)
        {
            firstTiles[part] = checked(firstTiles[part - 1] + tiles[part - 1]);
        }

        double[] centres = sources.Ask(new FirstCentres(), [Array.FindIndex(tiles, count => count > 0)]).Single();
        (Totals totals, TileStore store) = Total(sources.Derive(new Storing(family, onDisk, centres, scales, firstTiles)), tiles.Sum());
        return new() { Family = family.For(totals), Layout = source.Layout, Centres = centres, Scales = scales, Totals = totals, Store = store, TileRows = [] };
    }

    public static (Totals Totals, TileStore Store) Combine(Design design, Partitioned parts, double[][] combinations) =>
        Total(parts.Derive(new Combining(DesignView.Of(design), combinations)), design.Tiles);

    /// <summary>Sums the parts' totals, and gives each part those of the whole.</summary>
    private static (Totals, TileStore) Total(Partitioned parts, int tiles)
    {
        Totals totals = parts.Ask(new OwnTotals()).Aggregate((sum, more) =>
        {
            sum.Add(more);
            return sum;
        });
        return (totals, TileStore.Of(parts.Derive(new Totalling(totals)), tiles));
    }

    private sealed record TileCount : Query<IRowSource, int>
    {
        public override int Of(IRowSource piece) => piece.BlockRows.Sum(rows => (rows + Tile.Capacity - 1) / Tile.Capacity);
    }

    private sealed record FirstCentres : Query<IRowSource, double[]>
    {
        public override double[] Of(IRowSource piece) => DesignBuilder.Centres(piece);
    }

    private sealed record OwnTotals : Query<Design, Totals>
    {
        public override Totals Of(Design piece) => piece.Totals;
    }

    private sealed record Storing(FamilyKernel Family, bool? OnDisk, double[] Centres, double[] Scales, int[] FirstTiles) : Derivation<IRowSource, Design>
    {
        protected override Design From(IRowSource piece, Site site) =>
            DesignBuilder.Store(Family, piece, OnDisk, Centres, Scales, site.Tiles) with { FirstTile = FirstTiles[site.Part] };
    }

    private sealed record Combining(DesignView View, double[][] Combinations) : Derivation<Design, Design>
    {
        protected override Design From(Design piece, Site site) => DesignBuilder.Combine(View.Apply(piece), Combinations, site.Tiles);
    }

    private sealed record Totalling(Totals Totals) : Derivation<Design, Design>
    {
        protected override Design From(Design piece, Site site) => piece with { Totals = Totals, Family = piece.Family.For(Totals) };
    }
}
