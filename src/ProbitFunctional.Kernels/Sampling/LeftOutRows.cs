using System.Buffers;
using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>How well the draws predict one observation of a row.</summary>
/// <param name="Response">The row's response.</param>
/// <param name="Frequency">The observations that the row stands for.</param>
/// <param name="LeftOut">The log predictive density, had the observation been left out.</param>
/// <param name="Kept">The same, with it kept.</param>
/// <param name="Shape">The Pareto shape of the importance weights.</param>
internal readonly record struct LeftOutRow(double Response, double Frequency, double LeftOut, double Kept, double Shape);

/// <summary>Leave-one-out predictions of one tile's rows. It holds the draws' log-likelihoods for a few rows at a time.</summary>
internal static class LeftOutRows
{
    /// <summary>4 MB, unless eight rows take more.</summary>
    private const int HeldValues = 1 << 19;

    [MethodImpl(Compile.Loop)]
    public static LeftOutRow[] OfTile(Design design, int index, double[][] draws, int tail)
    {
        Tile stored = design.TileAt(index);
        var rows = new LeftOutRow[stored.Rows];
        int group = Math.Clamp((HeldValues / draws.Length) & ~7, 8, 64), count = draws.Length;
        var values = new double[design.Layout.TileLength];
        double[] held = ArrayPool<double>.Shared.Rent(group * count);
        for (int first = 0; first < rows.Length; first += group)
        {
            Tile few = Copy(stored, first, Math.Min(group, rows.Length - first), values);
            Span<double> space = Scratch.Slots(Likelihood.Slots(design.Family));
            for (int d = 0; d < count; d++)
            {
                Span<double> terms = Likelihood.Terms(design, few, draws[d], InformationKind.None, space).LogLikelihood;
                for (int i = 0; i < few.Rows; i++)
                {
                    held[(i * count) + d] = terms[i];
                }
            }

            for (int i = 0, size = few.Rows; i < size; i++)
            {
                (double leftOut, double kept, double shape) = ParetoSmoothing.Of(held.AsSpan(i * count, count), tail);
                double constant = Constant(design.Family, Copy(stored, first + i, 1, values));
                rows[first + i] = new(stored.Response[first + i], stored.Weights.IsEmpty ? 1 : stored.Weights[first + i], leftOut + constant, kept + constant, shape);
            }
        }

        ArrayPool<double>.Shared.Return(held);
        return rows;
    }

    /// <summary>Some of a tile's rows, each with a frequency of 1.</summary>
    private static Tile Copy(Tile stored, int first, int rows, Span<double> values)
    {
        var copy = new Tile(stored.Layout, values, rows);
        for (int slot = 0; slot < stored.Layout.Slots; slot++)
        {
            stored.Slot(slot).Slice(first, rows).CopyTo(values.Slot(slot));
            values.Slot(slot)[rows..copy.Padded].Clear();
        }

        copy.Weights.Fill(1);
        return copy;
    }

    /// <summary>What a family's terms leave out of one row's log-likelihood.</summary>
    private static double Constant(FamilyKernel family, Tile row)
    {
        var totals = new Totals(row.Layout.Columns);
        family.Summarise(row, Products.Frequencies(row, stackalloc double[Tile.Capacity]), totals);
        return totals.Constant;
    }
}
