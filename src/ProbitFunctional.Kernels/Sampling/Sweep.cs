using System.Buffers;

namespace ProbitFunctional.Kernels;

/// <summary>
/// The log-likelihood while one of the user's coefficients changes at a time. It keeps every row's η and updates it by
/// the changed column, so that a trial costs O(n) and not O(np). One thread uses it, for one sweep, and
/// the family has one predictor.
/// </summary>
internal sealed class Sweep : IDisposable
{
    private readonly Design design;
    private double[] current;
    private double[] trial;

    /// <param name="design">The rows.</param>
    /// <param name="coefficients">Where the sweep starts, as coefficients of the stored columns.</param>
    public Sweep(Design design, double[] coefficients)
    {
        this.design = design;
        current = ArrayPool<double>.Shared.Rent(design.Tiles * Tile.Capacity);
        trial = ArrayPool<double>.Shared.Rent(design.Tiles * Tile.Capacity);
        for (int index = 0; index < design.Tiles; index++)
        {
            Products.Predict(design.TileAt(index), coefficients, current.AsSpan().Slot(index));
        }
    }

    /// <summary>The log-likelihood, less the design's constant, if the user's coefficient grew by the change.</summary>
    public double Try(int column, double change)
    {
        double sum = 0;
        Span<double> space = Scratch.Slots(Likelihood.Slots(design.Family));
        for (int index = 0; index < design.Tiles; index++)
        {
            Tile tile = design.TileAt(index);
            Span<double> eta = trial.AsSpan().Slot(index);
            current.AsSpan().Slot(index).CopyTo(eta);

            // The user's column is the stored one over its scale, plus its centre times the intercept's.
            AddColumn(tile, column, change / design.Scales[column], eta);
            if (design.Centres[column] != 0)
            {
                AddColumn(tile, 0, change * design.Centres[column], eta);
            }

            eta.CopyTo(space);
            sum += design.Family.SumLogLikelihood(tile, space, [], space.From(1));
        }

        return sum;
    }

    /// <summary>Makes the last trial the current point.</summary>
    public void Accept() => (current, trial) = (trial, current);

    public void Dispose()
    {
        ArrayPool<double>.Shared.Return(current);
        ArrayPool<double>.Shared.Return(trial);
    }

    private static void AddColumn(Tile tile, int column, double factor, Span<double> eta)
    {
        RowLayout layout = tile.Layout;
        if (layout.SlotOfColumn[column] >= 0)
        {
            Slot.AddScaled(factor, tile.Values.Slot(layout.SlotOfColumn[column]), eta, tile.Padded);
            return;
        }

        int run = layout.Runs.Length - 1;
        while (layout.Runs[run].First > column)
        {
            run--;
        }

        double position = column - layout.Runs[run].First;
        Span<double> positions = tile.RunPositions(run), values = tile.RunValues(run);
        for (int i = 0; i < values.Length; i++)
        {
            eta[i] += positions[i] == position ? factor * values[i] : 0;
        }
    }
}
