using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ProbitFunctional.Kernels;

/// <summary>What is summed while a design is stored. All but the rows and the extents count frequency weights.</summary>
internal sealed class Totals(int columns)
{
    public long Rows { get; private set; }

    public double Observations { get; private set; }

    /// <summary>The successes, or the counts.</summary>
    public double Responses { get; private set; }

    /// <summary>The failures; zero for counts.</summary>
    public double Failures { get; private set; }

    /// <summary>log Σ exp(offset), for counts.</summary>
    public double LogExposure { get; private set; } = double.NegativeInfinity;

    /// <summary>The log-likelihood of the model that fits every row exactly.</summary>
    public double Saturated { get; private set; }

    /// <summary>What a pass would give for that model.</summary>
    public double SaturatedPass { get; private set; }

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

    /// <summary>Meaningful where <see cref="SumsAtZero.ExistFor"/> holds.</summary>
    public SumsAtZero AtZero { get; } = new(columns);

    /// <summary>The greatest value that a binomial row's term can take.</summary>
    public static double BestOfTrials(double successes, double failures) => successes > 0 && failures > 0
        ? (successes * Math.Log(successes / (successes + failures))) + (failures * Math.Log(failures / (successes + failures)))
        : 0;

    /// <summary>Adds a tile in its stored form.</summary>
    public void Add(FamilyKind family, Tile tile)
    {
        RowLayout layout = tile.Layout;
        Span<double> space = Scratch.Slots(2), weights = Products.Frequencies(tile, space);
        double observations = Slot.Sum(weights, tile.Padded);
        Rows += tile.Rows;
        Observations += observations;
        Responses += Slot.Dot(weights, tile.Values.Slot(layout.ResponseSlot), tile.Padded);
        if (family == FamilyKind.Poisson)
        {
            AddCounts(tile, weights, observations);
        }
        else
        {
            Failures += Slot.Dot(weights, tile.Values.Slot(layout.CompanionSlot), tile.Padded);
            if (layout.Extras.HasFlag(RowExtras.Trials))
            {
                AddTrials(tile, weights);
            }
        }

        if (SumsAtZero.ExistFor(family, layout))
        {
            AtZero.Add(family, tile, weights, space.From(1));
        }

        foreach (double cluster in tile.Clusters)
        {
            Clusters = Math.Max(Clusters, (int)cluster + 1);
        }

        for (int slot = 0; slot < layout.Dense.Length; slot++)
        {
            AddColumn(layout.Dense[slot], tile.Values.Slot(slot)[..tile.Padded], weights);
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
        AtZero.Add(more.AtZero);
        for (int j = 0; j < columns; j++)
        {
            Sums[j] += more.Sums[j];
            Squares[j] += more.Squares[j];
            Extents[j] = Math.Max(Extents[j], more.Extents[j]);
        }
    }

    private static double LogAdd(double a, double b)
    {
        double most = Math.Max(a, b);
        return double.IsFinite(most) ? most + Math.Log(1 + Math.Exp(-Math.Abs(a - b))) : most;
    }

    [MethodImpl(Compile.Loop)]
    private void AddColumn(int column, Span<double> values, Span<double> weights)
    {
        Span<Vector<double>> x = MemoryMarshal.Cast<double, Vector<double>>(values);
        Span<Vector<double>> w = MemoryMarshal.Cast<double, Vector<double>>(weights)[..x.Length];
        Vector<double> sum = default, squares = default, extent = default;
        for (int i = 0; i < x.Length; i++)
        {
            Vector<double> weighted = w[i] * x[i];
            sum += weighted;
            squares += weighted * x[i];
            extent = Vector.MaxNative(extent, Vector.Abs(x[i]));
        }

        Sums[column] += Vector.Sum(sum);
        Squares[column] += Vector.Sum(squares);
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

    private void AddCounts(Tile tile, Span<double> weights, double observations)
    {
        Span<double> counts = tile.Response, offset = tile.Offset;
        double gaps = 0;
        for (int i = 0; i < counts.Length; i++)
        {
            gaps += weights[i] * Stirling.Gap(counts[i]);
        }

        Saturated -= gaps;
        double most = offset.IsEmpty ? 0 : double.NegativeInfinity;
        double exposure = offset.IsEmpty ? observations : 0;
        foreach (double value in offset)
        {
            most = Math.Max(most, value);
        }

        for (int i = 0; i < offset.Length; i++)
        {
            exposure += weights[i] * Math.Exp(offset[i] - most);
        }

        LogExposure = LogAdd(LogExposure, most + Math.Log(exposure));
    }

    private void AddTrials(Tile tile, Span<double> weights)
    {
        for (int i = 0; i < tile.Rows; i++)
        {
            double successes = tile.Response[i], failures = tile.Companion[i], trials = successes + failures;
            if (successes > 0 && failures > 0)
            {
                Saturated += weights[i] * (Stirling.Gap(trials) - Stirling.Gap(successes) - Stirling.Gap(failures));
                SaturatedPass += weights[i] * BestOfTrials(successes, failures);
            }
        }
    }
}
