namespace ProbitFunctional.Kernels;

/// <summary>One in so many of the tiles over which effects are averaged.</summary>
internal sealed class SpacedEffectRows(IEffectRows all, int spacing) : IEffectRows
{
    public IReadOnlyList<Estimand> Estimands => all.Estimands;

    public int Averages => all.Averages;

    public IReadOnlyList<PlainEffect> Plain => all.Plain;

    public EffectFaults Faults => all.Faults;

    public Partitioned? Parts { get; } = all.Parts?.Derive(new Spacing(spacing));

    public int Blocks => all.Blocks;

    public IEnumerable<EffectTile> Tiles(int block) => all.Tiles(block).Where((_, index) => IsTaken(all.FirstBlock + block, index));

    /// <summary>Multiples of the golden ratio spread each block's first tile evenly, whatever the blocks' lengths.</summary>
    private bool IsTaken(int block, int index) => (index + (int)(block * 0.6180339887498949 % 1 * spacing)) % spacing == 0;

    private sealed record Spacing(int Tiles) : Derivation<IEffectRows, IEffectRows>
    {
        protected override IEffectRows From(IEffectRows piece, Site site) => new SpacedEffectRows(piece, Tiles);
    }
}
