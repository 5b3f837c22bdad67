using System.Buffers;
using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>The predictions of a posterior: the mean of μ(η) over the draws, and μ at two equal-tailed quantiles of η.</summary>
internal sealed class PosteriorBands : IBands
{
    // Below this many draws times rows, a tile is done before a second thread would start.
    private const int ThreadedFrom = 50_000;
    private const int RowsInPiece = 16;

    // A tail's cut-off is judged from about this many draws.
    private const int Pilot = 512;

    private readonly FamilyKernel family;
    private readonly int count;
    private readonly int padded;
    private readonly double tail;

    /// <summary>For each coefficient, all its draws, so that a row's η is a sum of whole vectors.</summary>
    private readonly double[][] byCoefficient;

    /// <param name="family">The family.</param>
    /// <param name="draws">At least one.</param>
    /// <param name="level">The probability that the interval holds.</param>
    public PosteriorBands(FamilyKernel family, double[][] draws, double level)
    {
        this.family = family;
        count = draws.Length;
        padded = (count + 7) & ~7;
        tail = (1 - level) / 2;
        byCoefficient = [.. draws[0].Select(_ => new double[padded])];
        for (int d = 0; d < count; d++)
        {
            for (int j = 0; j < byCoefficient.Length; j++)
            {
                byCoefficient[j][d] = draws[d][j];
            }
        }
    }

    public Band?[] At(Tile tile)
    {
        (RowLayout layout, double[] values, int rows) = (tile.Layout, tile.Values.ToArray(), tile.Rows);
        var bands = new Band?[rows];
        Workers.Run((rows + RowsInPiece - 1) / RowsInPiece, (long)rows * count < ThreadedFrom ? 1 : Environment.ProcessorCount, piece =>
        {
            double[] eta = ArrayPool<double>.Shared.Rent(2 * padded);
            for (int row = piece * RowsInPiece; row < Math.Min(rows, (piece + 1) * RowsInPiece); row++)
            {
                Predict(new Tile(layout, values, rows), row, eta.AsSpan(0, padded));
                bands[row] = Summarise(eta.AsSpan(0, padded), eta.AsSpan(padded, padded));
            }

            ArrayPool<double>.Shared.Return(eta);
        });
        return bands;
    }

    public Band? At(SparseRow row, bool hasInterval)
    {
        double[] space = ArrayPool<double>.Shared.Rent(2 * padded);
        Span<double> eta = space.AsSpan(0, padded);
        eta.Fill(row.Offset);
        for (int k = 0; k < row.Columns.Length; k++)
        {
            Slot.AddScaled(row.Values[k], byCoefficient[row.Columns[k]], eta, padded);
        }

        Band band = hasInterval ? Summarise(eta, space.AsSpan(padded, padded)) : new(Mean(eta), double.NaN, double.NaN);
        ArrayPool<double>.Shared.Return(space);
        return band;
    }

    /// <summary>Copies each sign × η that is at most the cut-off, and counts them.</summary>
    [MethodImpl(Compile.Loop)]
    private static int Gather(ReadOnlySpan<double> eta, double sign, double cut, Span<double> found)
    {
        int next = 0;
        foreach (double value in eta)
        {
            found[next] = sign * value;
            next += sign * value <= cut ? 1 : 0;
        }

        return next;
    }

    private void Predict(Tile tile, int row, Span<double> eta)
    {
        RowLayout layout = tile.Layout;
        eta.Fill(tile.Offset.IsEmpty ? 0 : tile.Offset[row]);
        foreach (int column in layout.Dense)
        {
            Slot.AddScaled(tile.Column(column)[row], byCoefficient[column], eta, padded);
        }

        for (int run = 0; run < layout.Runs.Length; run++)
        {
            Slot.AddScaled(tile.RunValues(run)[row], byCoefficient[layout.Runs[run].First + (int)tile.RunPositions(run)[row]], eta, padded);
        }
    }

    private Band Summarise(Span<double> eta, Span<double> space)
    {
        double low = Quantile(eta[..count], 1, space), high = Quantile(eta[..count], -1, space), middle = (low + high) / 2;
        Span<double> ends = [low, middle, high];
        family.Means(ends, ends, [], []);
        return Band.Between(family, middle, ends[1], ends[0], ends[2]) with { Mean = Mean(eta) };
    }

    /// <summary>The mean of μ over the draws. It writes to η.</summary>
    private double Mean(Span<double> eta)
    {
        family.Means(eta, eta, [], []);
        eta[count..].Clear();
        return Slot.Sum(eta, padded) / count;
    }

    /// <summary>
    /// The lower quantile (sign 1) or the upper (sign −1). Only the draws beyond a cut-off are
    /// ordered; if those prove too few, all are.
    /// </summary>
    private double Quantile(ReadOnlySpan<double> eta, double sign, Span<double> space)
    {
        int rank = (int)((count - 1) * tail), needed = Math.Min(rank + 2, count);
        int found = Gather(eta, sign, CutOff(eta, sign, space), space);
        if (found < needed && (found = Gather(eta, sign, double.PositiveInfinity, space)) < needed)
        {
            return double.NaN;
        }

        Series.Select(space[..found], rank);
        if (rank + 1 < found)
        {
            Series.Select(space[(rank + 1)..found], 0);
        }

        return sign * Series.Quantile(space, count, tail);
    }

    /// <summary>A value that, in evenly spaced draws, lies three standard errors inside the quantile.</summary>
    private double CutOff(ReadOnlySpan<double> eta, double sign, Span<double> space)
    {
        if (count < 2 * Pilot)
        {
            return double.PositiveInfinity;
        }

        for (int k = 0; k < Pilot; k++)
        {
            space[k] = sign * eta[k * (count / Pilot)];
        }

        return Series.Select(space[..Pilot], (int)((Pilot * tail) + (3 * Math.Sqrt(Pilot * tail)) + 1));
    }
}
