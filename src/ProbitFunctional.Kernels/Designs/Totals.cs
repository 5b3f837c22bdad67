using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ProbitFunctional.Kernels;

/// <summary>What is summed while a design is stored. All but the rows and the extents count frequency weights.</summary>
internal sealed class Totals(int columns)
{
    private double offsets;

    public long Rows { get; private set; }

    public double Observations { get; private set; }

    /// <summary>Whether some weight is not a whole number.</summary>
    public bool HasFractionalWeights { get; private set; }

    public double Responses { get; private set; }

    public double MeanOffset => offsets / Observations;

    public double LeastOffset { get; private set; } = double.PositiveInfinity;

    public double GreatestOffset { get; private set; } = double.NegativeInfinity;

    /// <summary>Σ y², after <see cref="AddResponseSpread"/>.</summary>
    public double ResponseSquares { get; private set; }

    /// <summary>The response's variance as a share of its mean square.</summary>
    public double ResponseSpread => ResponseSquares > 0 ? 1 - (Responses / Observations * Responses / ResponseSquares) : 0;

    /// <summary>log Σ exp(offset), after <see cref="AddResponseSpread"/>.</summary>
    public double LogExposure { get; private set; } = double.NegativeInfinity;

    /// <summary>Summed by a binomial family.</summary>
    public double Failures { get; set; }

    /// <summary>Summed by a categorical family.</summary>
    public double[]? LevelCounts { get; set; }

    /// <summary>The log-likelihood of the model that fits every row exactly, less any part that depends on a parameter.</summary>
    public double Saturated { get; set; }

    /// <summary>What a pass would give for that part.</summary>
    public double SaturatedPass { get; set; }

    /// <summary>Add this to a pass's log-likelihood to get the whole.</summary>
    public double Constant => Saturated - SaturatedPass;

    /// <summary>One more than the largest cluster number.</summary>
    public int Clusters { get; private set; }

    /// <summary>Σ x for each stored column.</summary>
    public double[] Sums { get; } = new double[columns];

    /// <summary>Σ x² for each stored column.</summary>
    public double[] Squares { get; } = new double[columns];

    /// <summary>The largest |x| in each stored column.</summary>
    public double[] Extents { get; } = new double[columns];

    /// <summary>Summed by a family whose fits start at zero.</summary>
    public SumsAtZero? AtZero { get; set; }

    /// <summary>Adds a tile in its stored form.</summary>
    public void Add(FamilyKernel family, Tile tile)
    {
        RowLayout layout = tile.Layout;
        Span<double> weights = Products.Frequencies(tile, Scratch.Slots(2));
        Rows += tile.Rows;
        Observations += Slot.Sum(weights, tile.Padded);
        Responses += Slot.Dot(weights, tile.Values.Slot(layout.ResponseSlot), tile.Padded);
        AddWeightsAndOffset(tile, weights);
        family.Summarise(tile, weights, this);
        foreach (double cluster in tile.Clusters)
        {
            Clusters = Math.Max(Clusters, (int)cluster + 1);
        }

        // A column is summed two vectors at a time, and is zero after its last row.
        int length = (tile.Rows + 15) & ~15;
        for (int slot = 0; slot < layout.Dense.Length; slot++)
        {
            AddColumn(layout.Dense[slot], tile.Values.Slot(slot)[..length], weights);
        }

        for (int run = 0; run < layout.Runs.Length; run++)
        {
            AddRun(layout.Runs[run].First, tile.RunPositions(run), tile.RunValues(run), weights);
        }
    }

    public void Add(Totals more)
    {
        Rows += more.Rows;
        Observations += more.Observations;
        Responses += more.Responses;
        Failures += more.Failures;
        LogExposure = LogAdd(LogExposure, more.LogExposure);
        Saturated += more.Saturated;
        SaturatedPass += more.SaturatedPass;
        Clusters = Math.Max(Clusters, more.Clusters);
        HasFractionalWeights |= more.HasFractionalWeights;
        ResponseSquares += more.ResponseSquares;
        offsets += more.offsets;
        (LeastOffset, GreatestOffset) = (Math.Min(LeastOffset, more.LeastOffset), Math.Max(GreatestOffset, more.GreatestOffset));
        if (more.AtZero is not null)
        {
            (AtZero ??= new(columns)).Add(more.AtZero);
        }

        if (more.LevelCounts is not null)
        {
            Dense.AddScaled(1, more.LevelCounts, LevelCounts ??= new double[more.LevelCounts.Length]);
        }

        for (int j = 0; j < columns; j++)
        {
            Sums[j] += more.Sums[j];
            Squares[j] += more.Squares[j];
            Extents[j] = Math.Max(Extents[j], more.Extents[j]);
        }
    }

    /// <summary>Adds what the start of a family of counts or amounts needs. The tile's offsets are among those seen.</summary>
    public void AddResponseSpread(Tile tile, Span<double> weights)
    {
        Span<double> squares = Scratch.Slots(2).From(1), response = tile.Values.Slot(tile.Layout.ResponseSlot);
        Slot.Multiply(response, response, squares, tile.Padded);
        ResponseSquares += Slot.Dot(weights, squares, tile.Padded);
        LogExposure = LogAdd(
            LogExposure,
            tile.Offset.IsEmpty ? Math.Log(Slot.Sum(weights, tile.Padded)) : GreatestOffset + Math.Log(Exposure(tile, weights, squares)));
    }

    private static double LogAdd(double a, double b)
    {
        double most = Math.Max(a, b);
        return double.IsFinite(most) ? most + Math.Log(1 + Math.Exp(-Math.Abs(a - b))) : most;
    }

    /// <summary>Σ weight × exp(offset − the greatest). The padding's offset of zero may be above the greatest, and must not overflow.</summary>
    [MethodImpl(Compile.Loop)]
    private double Exposure(Tile tile, Span<double> weights, Span<double> space)
    {
        ref double offset = ref MemoryMarshal.GetReference(tile.Offset), shares = ref MemoryMarshal.GetReference(space.Slot(0));
        for (int i = 0; i < tile.Padded; i += Native.Count)
        {
            Native.Store(Elementary<Native>.Exp(-Native.Abs(Native.Load(ref offset, i) - GreatestOffset), out _), ref shares, i);
        }

        return Slot.Dot(weights, space, tile.Padded);
    }

    [MethodImpl(Compile.Loop)]
    private void AddColumn(int column, Span<double> values, Span<double> weights)
    {
        Span<Vector<double>> x = MemoryMarshal.Cast<double, Vector<double>>(values);
        Span<Vector<double>> w = MemoryMarshal.Cast<double, Vector<double>>(weights)[..x.Length];
        Vector<double> sum = default, squares = default, oddSum = default, oddSquares = default, extent = default;
        for (int i = 1; i < x.Length; i += 2)
        {
            Vector<double> even = x[i - 1], odd = x[i], evenWeighted = w[i - 1] * even, oddWeighted = w[i] * odd;
            (sum, oddSum) = (sum + evenWeighted, oddSum + oddWeighted);
            (squares, oddSquares) = (Vector.MultiplyAddEstimate(evenWeighted, even, squares), Vector.MultiplyAddEstimate(oddWeighted, odd, oddSquares));
            extent = Vector.MaxNative(extent, Vector.MaxNative(Vector.Abs(even), Vector.Abs(odd)));
        }

        Sums[column] += Vector.Sum(sum + oddSum);
        Squares[column] += Vector.Sum(squares + oddSquares);
        double largest = Extents[column];
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            largest = double.MaxNative(largest, extent[lane]);
        }

        Extents[column] = largest;
    }

    private void AddRun(int first, Span<double> positions, Span<double> values, Span<double> weights)
    {
        for (int i = 0; i < values.Length; i++)
        {
            int column = first + (int)positions[i];
            Sums[column] += weights[i] * values[i];
            Squares[column] += weights[i] * values[i] * values[i];
            Extents[column] = Math.Max(Extents[column], Math.Abs(values[i]));
        }
    }

    [MethodImpl(Compile.Loop)]
    private void AddWeightsAndOffset(Tile tile, Span<double> weights)
    {
        foreach (double weight in tile.Weights)
        {
            HasFractionalWeights |= Math.Abs(weight - Math.Round(weight)) > 1e-9 * weight;
        }

        ReadOnlySpan<double> none = [0], offset = tile.Offset.IsEmpty ? none : tile.Offset;
        double least = LeastOffset, greatest = GreatestOffset;
        foreach (double value in offset)
        {
            (least, greatest) = (double.MinNative(least, value), double.MaxNative(greatest, value));
        }

        (LeastOffset, GreatestOffset) = (least, greatest);
        offsets += Dense.Dot(offset, weights);
    }
}
