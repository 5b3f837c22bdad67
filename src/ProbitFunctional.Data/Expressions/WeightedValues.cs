using System.Runtime.CompilerServices;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>A variable's values in the fitted rows, with their frequencies. Each statistic is found in passes, in bounded memory.</summary>
internal sealed class WeightedValues
{
    private const int Bins = 1024;

    private readonly IEnumerable<Frame> frames;
    private readonly Variable variable;
    private readonly Variable? weights;

    /// <param name="frames">The rows, which are read anew for each pass.</param>
    /// <param name="variable">The values.</param>
    /// <param name="weights">Whole frequencies; null for one each.</param>
    [MethodImpl(Compile.Loop)]
    public WeightedValues(IEnumerable<Frame> frames, Variable variable, Variable? weights)
    {
        (this.frames, this.variable, this.weights) = (frames, variable, weights);

        // The sum is taken from the first value, so that a timestamp keeps its digits.
        double origin = frames.First().Values(variable)[0], weight = 0, sum = 0, least = origin, most = origin;
        foreach (Frame frame in frames)
        {
            double[] values = frame.Values(variable);
            double[]? frequencies = weights is null ? null : frame.Values(weights);
            for (int i = 0, rows = frame.Rows; i < rows; i++)
            {
                double x = values[i], frequency = frequencies?[i] ?? 1;
                (weight, sum, least, most) = (weight + frequency, sum + (frequency * (x - origin)), x < least ? x : least, x > most ? x : most);
            }
        }

        (Weight, Mean, Least, Most) = (weight, ((origin * weight) + sum) / weight, least, most);
    }

    public double Weight { get; }

    public double Mean { get; }

    public double Least { get; }

    public double Most { get; }

    /// <summary>One pass, in the order of the rows.</summary>
    [MethodImpl(Compile.Loop)]
    public void Visit(Action<double, double> visit)
    {
        foreach (Frame frame in frames)
        {
            double[] values = frame.Values(variable);
            double[]? frequencies = weights is null ? null : frame.Values(weights);
            for (int i = 0, rows = frame.Rows; i < rows; i++)
            {
                visit(values[i], frequencies?[i] ?? 1);
            }
        }
    }

    /// <summary>The root mean square about a centre, with n − 1 as the divisor.</summary>
    public double Spread(double centre)
    {
        double squares = 0;
        Visit((x, weight) => squares += weight * (x - centre) * (x - centre));
        return Math.Sqrt(squares / Math.Max(1, Weight - 1));
    }

    /// <summary>The distinct values in order; null if there are more than so many.</summary>
    public double[]? Distinct(int most)
    {
        HashSet<double> found = [];
        return frames.SelectMany(frame => frame.Values(variable).Take(frame.Rows)).Any(x => found.Add(x) && found.Count > most) ? null : [.. found.Order()];
    }

    /// <summary>The values at these places in their order, from 0, and between two values a straight line: exact quantiles of R's type 7.</summary>
    public double[] AtRanks(double[] places)
    {
        double[] ends = OrderStatistics([.. places.SelectMany(place => new[] { Math.Floor(place), Math.Ceiling(place) })]);
        return [.. places.Select((place, k) => ends[2 * k] + (place % 1 * (ends[(2 * k) + 1] - ends[2 * k])))];
    }

    /// <summary>A whole number that rises with the value.</summary>
    private static ulong Key(double value)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(value + 0.0);
        return value < 0 ? ~bits : bits | (1UL << 63);
    }

    /// <summary>
    /// The values of these ranks, from 0. Each pass makes a histogram of the range that is known to hold a rank, and narrows
    /// that to one bin. The bins divide the 64 bits of a number, so seven passes are the most.
    /// </summary>
    private double[] OrderStatistics(double[] ranks)
    {
        var searches = Array.ConvertAll(ranks, rank => (Least, Most, Rank: rank));
        while (searches.Where(search => search.Least < search.Most).Select(search => (search.Least, search.Most)).Distinct().Order().ToArray() is { Length: > 0 } ranges)
        {
            double[] starts = Array.ConvertAll(ranges, range => range.Least);
            var bins = new (double Weight, double Least, double Most)[ranges.Length, Bins];
            Visit((x, weight) =>
            {
                int place = Array.BinarySearch(starts, x), range = place < 0 ? ~place - 1 : place;
                if (range >= 0 && x <= ranges[range].Most)
                {
                    ulong start = Key(starts[range]);
                    ref var bin = ref bins[range, (Key(x) - start) / (((Key(ranges[range].Most) - start) / Bins) + 1)];
                    bin = bin.Weight == 0 ? (weight, x, x) : (bin.Weight + weight, Math.Min(bin.Least, x), Math.Max(bin.Most, x));
                }
            });
            foreach (ref var search in searches.AsSpan())
            {
                int range = Array.IndexOf(ranges, (search.Least, search.Most));
                for (int b = 0; range >= 0 && b < Bins; b++)
                {
                    (double weight, double least, double most) = bins[range, b];
                    search = weight == 0 ? search : (least, most, search.Rank);
                    if (search.Rank < weight)
                    {
                        break;
                    }

                    search.Rank -= weight;
                }
            }
        }

        return Array.ConvertAll(searches, search => search.Least);
    }
}
