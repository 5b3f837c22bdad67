namespace ProbitFunctional.Kernels;

/// <summary>
/// An effect whose variable is one column and nothing else. Its slope is that column's coefficient in every row, so
/// all such effects share their sums.
/// </summary>
internal readonly record struct PlainEffect(int Effect, int Column);

/// <summary>A part of the rows of one tile, or its derivative: some terms, and perhaps an offset.</summary>
internal sealed record RowPart(TermValues[] Terms, double[]? Offset)
{
    /// <summary>η += factor × (xβ + offset), for this part's x and offset.</summary>
    public void AddTo(Span<double> eta, double factor, ReadOnlySpan<double> coefficients, int padded)
    {
        foreach (TermValues term in Terms)
        {
            term.AddTo(eta, factor, coefficients, padded);
        }

        if (Offset is not null)
        {
            Slot.AddScaled(factor, Offset, eta, padded);
        }
    }

    /// <summary>sum += factor × X′v, for this part's X.</summary>
    public void AddTransposed(Span<double> v, double factor, Span<double> sum, int padded)
    {
        foreach (TermValues term in Terms)
        {
            term.AddTransposed(v, factor, sum, padded);
        }
    }
}

/// <summary>The derivative of the rows by a numeric variable.</summary>
internal sealed record SlopeEffect(int Effect, RowPart Derivative);

/// <summary>The part of the rows that holds a category: as it is, and as it would be at each level.</summary>
/// <param name="FirstEffect">The effect of the second level. Those of the later levels follow it.</param>
/// <param name="Actual">The part as it is.</param>
/// <param name="Levels">The part at each level, the reference first.</param>
internal sealed record LevelEffects(int FirstEffect, RowPart Actual, RowPart[] Levels);

/// <summary>A tile in the user's units, with its weights, and how its rows depend on each variable.</summary>
internal sealed record EffectTile(RowLayout Layout, double[] Values, int Rows, SlopeEffect[] Slopes, LevelEffects[] Categories)
{
    public Tile Tile => new(Layout, Values, Rows);
}

/// <summary>The rows over which marginal effects are averaged.</summary>
internal interface IEffectRows
{
    /// <summary>The effects' names.</summary>
    IReadOnlyList<string> Names { get; }

    IReadOnlyList<PlainEffect> Plain { get; }

    int Blocks { get; }

    /// <summary>A block's tiles, each good until the next is drawn. Several threads call this at once.</summary>
    IEnumerable<EffectTile> Tiles(int block);
}
