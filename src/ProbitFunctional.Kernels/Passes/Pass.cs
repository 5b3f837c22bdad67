namespace ProbitFunctional.Kernels;

/// <summary>
/// A question to put to every tile. It is plain data, with no closure, so it can go to wherever the rows lie.
/// </summary>
internal abstract record Pass<TSum> : Query<Design, TSum>
{
    /// <summary>Whether the sum grows with the rows, so that other machines do not send it.</summary>
    public virtual bool IsPerRow => false;

    /// <summary>Whether the sum is too large to have one for each stripe.</summary>
    public virtual bool IsSequential => false;

    /// <summary>About how many numbers a sum holds, or more.</summary>
    public virtual long Size(Design design) => (long)design.Parameters * design.Parameters;

    private DesignView? View { get; init; }

    /// <summary>The sum of no tiles.</summary>
    public abstract TSum Create(Design design);

    /// <summary>It must not write to the tile.</summary>
    public abstract void Add(Design design, Tile tile, TSum sum);

    /// <summary>Adds the sum of the tiles that come next, which is not used again.</summary>
    public abstract void Merge(Design design, TSum sum, TSum more);

    public sealed override TSum Of(Design piece) => View!.Apply(piece).Sum(this);

    /// <summary>The sum of a design whose tiles lie on other machines.</summary>
    public TSum SumOver(Design design, Partitioned parts) =>
        IsPerRow ? throw Partitioned.Refusal() : parts.Ask(this with { View = DesignView.Of(design) }, null, Size(design)).Aggregate(Create(design), (sum, more) =>
        {
            Merge(design, sum, more);
            return sum;
        });
}

/// <summary>A pass whose sums are added entry by entry.</summary>
internal abstract record ArrayPass : Pass<double[]>
{
    public override double[] Create(Design design) => SpareSums.Take(Length(design));

    public override void Merge(Design design, double[] sum, double[] more)
    {
        Dense.AddScaled(1, more, sum);
        SpareSums.Give(more);
    }

    protected abstract int Length(Design design);
}

/// <summary>A pass that gives a value for each row, in the rows' order.</summary>
internal abstract record RowPass : Pass<List<double>>
{
    public override bool IsPerRow => true;

    public override List<double> Create(Design design) => [];

    public override void Add(Design design, Tile tile, List<double> sum) => sum.AddRange(Values(design, tile)[..tile.Rows]);

    public override void Merge(Design design, List<double> sum, List<double> more) => sum.AddRange(more);

    protected abstract Span<double> Values(Design design, Tile tile);
}
