using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>
/// A term of a model in the rows of one tile: row i has <c>Values[i]</c> in column <c>First + Positions[i]</c>, and zero
/// in the term's other columns. Both arrays are <see cref="Tile.Capacity"/> long, and zero after the last row.
/// </summary>
/// <param name="First">The first column.</param>
/// <param name="Positions">Null if every row's position is 0.</param>
/// <param name="Values">The values.</param>
internal readonly record struct TermValues(int First, int[]? Positions, double[] Values)
{
    /// <summary>η += factor × Xβ.</summary>
    [MethodImpl(Compile.Loop)]
    public void AddTo(Span<double> eta, double factor, ReadOnlySpan<double> coefficients, int padded)
    {
        if (Positions is not { } positions)
        {
            Slot.AddScaled(factor * coefficients[First], Values, eta, padded);
            return;
        }

        ReadOnlySpan<double> own = coefficients[First..], values = Values.AsSpan(0, padded);
        for (int i = 0; i < values.Length; i++)
        {
            eta[i] += factor * own[positions[i]] * values[i];
        }
    }

    /// <summary>sum += factor × X′v.</summary>
    [MethodImpl(Compile.Loop)]
    public void AddTransposed(Span<double> v, double factor, Span<double> sum, int padded)
    {
        if (Positions is not { } positions)
        {
            sum[First] += factor * Slot.Dot(v, Values, padded);
            return;
        }

        Span<double> own = sum[First..], values = Values.AsSpan(0, padded);
        for (int i = 0; i < values.Length; i++)
        {
            own[positions[i]] += factor * v[i] * values[i];
        }
    }
}
