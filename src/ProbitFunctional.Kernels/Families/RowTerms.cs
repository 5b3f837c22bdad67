using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>
/// What a tile's rows add to a fit, in slots of scratch space. Each span is a whole slot. Those of <see cref="Of"/> count
/// frequency weights, and are zero from the tile's last row to the end of its padding.
/// </summary>
internal readonly ref struct RowTerms
{
    private readonly Span<double> space;
    private readonly int predictors, pairs;

    public RowTerms(FamilyKernel family, Span<double> space)
    {
        (predictors, pairs) = (family.Predictors, family.Pairs.Length);
        this.space = space[..(Slots(family) * Tile.Capacity)];
    }

    /// <summary>All the slots, the log-likelihood's first.</summary>
    public Span<double> All => space;

    /// <summary>Less a constant of the data.</summary>
    public Span<double> LogLikelihood => space.Slot(0);

    /// <summary>The slots of all the scores.</summary>
    public Span<double> Scores => space.From(1);

    /// <summary>The family's own slots.</summary>
    public Span<double> Spare => space.From(1 + predictors + pairs);

    /// <summary>With one predictor: the derivative of the log of the expected weight, which Jeffreys' penalty needs. It has no frequencies.</summary>
    public Span<double> LogWeightDerivative => Spare.Slot(0);

    /// <summary>The slots of scratch space that the terms take.</summary>
    public static int Slots(FamilyKernel family) => 1 + family.Predictors + family.Pairs.Length + family.SpareSlots;

    /// <summary>The terms of a tile whose linear predictors, offset included, are in η's slots.</summary>
    public static RowTerms Of(FamilyKernel family, Tile tile, Span<double> eta, ReadOnlySpan<double> extras, InformationKind kind, Span<double> space)
    {
        var terms = new RowTerms(family, space);
        family.Terms(tile, eta, extras, kind, terms);
        for (int slot = 0; slot <= terms.predictors + (kind == InformationKind.None ? 0 : terms.pairs); slot++)
        {
            Weigh(tile, space.Slot(slot));
        }

        return terms;
    }

    /// <summary>Multiplies a slot by the frequencies, and clears its padding.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Weigh(Tile tile, Span<double> term)
    {
        if (tile.Layout.WeightSlot >= 0)
        {
            Slot.Multiply(term, tile.Values.Slot(tile.Layout.WeightSlot), term, tile.Padded);
        }

        term[tile.Rows..tile.Padded].Clear();
    }

    /// <summary>The log-likelihood's derivative by a predictor.</summary>
    public Span<double> Score(int predictor = 0) => space.Slot(1 + predictor);

    /// <summary>Minus its second derivative by one of the family's pairs, or the mean of that over the responses.</summary>
    public Span<double> Weight(int pair = 0) => space.Slot(1 + predictors + pair);

    /// <summary>For a loop that writes both weights of one predictor: the slot of the one asked for, and a spare for the other.</summary>
    public Span<double> WeightIf(bool isAskedFor) => isAskedFor ? Weight() : Spare.Slot(1);
}
