namespace ProbitFunctional.Kernels;

/// <summary>
/// An effect whose variable is one column and nothing else. Its derivative is that column's coefficient in every row, so
/// all such effects share their sums.
/// </summary>
internal readonly record struct PlainEffect(int Average, int Column);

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

/// <summary>The derivative of the rows by a numeric variable. Its average is that of the mean's derivative.</summary>
internal sealed record RowDerivative(int Average, RowPart Derivative);

/// <summary>A part of the rows as it is, and as it would be under each of some suppositions. Each has the average of the mean.</summary>
/// <param name="FirstAverage">That of the first supposition. The others follow it.</param>
/// <param name="Actual">The part as it is.</param>
/// <param name="Supposed">The part under each supposition.</param>
internal sealed record Counterfactuals(int FirstAverage, RowPart Actual, RowPart[] Supposed);

/// <summary>A tile in the user's units, and how its rows depend on each variable.</summary>
/// <param name="Layout">The layout.</param>
/// <param name="Values">The columns and the offset.</param>
/// <param name="Rows">The number of rows.</param>
/// <param name="Weights">Each row's frequency times its trials, and zero after the last row.</param>
/// <param name="Derivatives">One for each numeric variable that is not plain.</param>
/// <param name="Counterfactuals">One for each other variable.</param>
internal sealed record EffectTile(RowLayout Layout, double[] Values, int Rows, double[] Weights, RowDerivative[] Derivatives, Counterfactuals[] Counterfactuals)
{
    /// <summary>Not public, or the record's ToString would box it, which the native compiler reports as invalid code.</summary>
    internal Tile Tile => new(Layout, Values, Rows);
}

/// <summary>An effect or a margin: an average over the rows, less that at the reference level if there is one.</summary>
internal sealed record Estimand(string Name, int Average, int Reference = -1);

/// <summary>The rows over which effects and margins are averaged.</summary>
internal interface IEffectRows
{
    IReadOnlyList<Estimand> Estimands { get; }

    /// <summary>The number of averages.</summary>
    int Averages { get; }

    IReadOnlyList<PlainEffect> Plain { get; }

    EffectFaults Faults { get; }

    /// <summary>The rows of each part, if they lie on other machines. No tile is then drawn here.</summary>
    Partitioned? Parts => null;

    /// <summary>In one part, the blocks of the parts before it.</summary>
    int FirstBlock => 0;

    int Blocks { get; }

    /// <summary>A block's tiles, each good until the next is drawn. Several threads call this at once.</summary>
    IEnumerable<EffectTile> Tiles(int block);

    /// <summary>Once every tile is drawn: why an estimand has no value, as the rest of a sentence; null if the rows give it one.</summary>
    sealed string? FaultOf(Estimand estimand) => Faults.Of(estimand);
}
