namespace ProbitFunctional.Kernels;

/// <summary>The inverse link and its derivatives, from the same functions as the likelihood.</summary>
internal static class Means
{
    private static readonly RowLayout Responses = new(0, false, [], RowExtras.None);

    /// <summary>
    /// For each η, of any number: the mean μ, dμ/dη and d²μ/dη². An empty span is not written, and a span may be η's own.
    /// It uses this thread's <see cref="Scratch"/> slots.
    /// </summary>
    public static void At(FamilyKind family, ReadOnlySpan<double> eta, Span<double> mean, Span<double> slope, Span<double> bend)
    {
        Span<double> space = Scratch.Slots(Responses.Slots + Likelihood.Slots), predictor = space.Slot(Responses.Slots);
        bool counts = family == FamilyKind.Poisson;
        space.Slot(Responses.ResponseSlot).Fill(counts ? 0 : 1);
        space.Slot(Responses.CompanionSlot).Clear();
        for (int first = 0; first < eta.Length; first += Tile.Capacity)
        {
            var tile = new Tile(Responses, space, Math.Min(Tile.Capacity, eta.Length - first));
            predictor.Clear();
            eta.Slice(first, tile.Rows).CopyTo(predictor);

            // The log-likelihood of one success is log μ, and that of a count of zero is −μ.
            var terms = new RowTerms(family, tile, predictor, space.From(Responses.Slots + 1));
            for (int i = 0; i < tile.Rows; i++)
            {
                double mu = counts ? -terms.LogLikelihood[i] : Math.Exp(terms.LogLikelihood[i]), rate = terms.Slope[i];
                Write(mean, first + i, mu);
                Write(slope, first + i, counts ? mu : mu * rate);
                Write(bend, first + i, counts || mu == 0 ? mu : mu * ((rate * rate) - terms.Observed[i]));
            }
        }
    }

    private static void Write(Span<double> values, int index, double value)
    {
        if (!values.IsEmpty)
        {
            values[index] = value;
        }
    }
}
