using System.Runtime.CompilerServices;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>A variable's values in the fitted rows, with their frequencies. Each statistic is found in passes, in bounded memory.</summary>
internal sealed class WeightedValues
{
    private const int Bins = 1024;

    private readonly RowFilter filter;
    private readonly Variable variable;
    private readonly Variable? weights;

    /// <param name="filter">The rows, which are read anew for each pass.</param>
    /// <param name="variable">The values.</param>
    /// <param name="weights">Whole frequencies; null for one each.</param>
    public WeightedValues(RowFilter filter, Variable variable, Variable? weights)
    {
        (this.filter, this.variable, this.weights) = (filter, variable, weights);
        (double origin, Weight, double sum, Least, Most) = filter.Ask(new Moments(variable, weights)).Where(part => part.Weight > 0).Aggregate((all, more) => (
            all.Origin, all.Weight + more.Weight, all.Sum + more.Sum + (more.Weight * (more.Origin - all.Origin)), Math.Min(all.Least, more.Least), Math.Max(all.Most, more.Most)));
        Mean = ((origin * Weight) + sum) / Weight;
    }

    public double Weight { get; }

    public double Mean { get; }

    public double Least { get; }

    public double Most { get; }

    public double[] Sum(ValuePass pass) => pass.Sum(filter, variable, weights);

    /// <summary>The root mean square about a centre, with n − 1 as the divisor.</summary>
    public double Spread(double centre) => Math.Sqrt(Sum(new Squares(centre))[0] / Math.Max(1, Weight - 1));

    /// <summary>The distinct values in order; null if there are more than so many.</summary>
    public double[]? Distinct(int most) =>
        filter.Ask(new FirstDistinct(variable, most + 1)).SelectMany(part => part).Distinct().Take(most + 1).ToArray() is var found && found.Length > most ? null : [.. found.Order()];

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
            double[] bins = Sum(new Histograms(Array.ConvertAll(ranges, range => range.Least), Array.ConvertAll(ranges, range => range.Most)));
            foreach (ref var search in searches.AsSpan())
            {
                int range = Array.IndexOf(ranges, (search.Least, search.Most));
                for (int b = 0; range >= 0 && b < Bins; b++)
                {
                    (double weight, double least, double most) = Histograms.Bin(bins, (range * Bins) + b);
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

    /// <summary>The sum is taken from the first value, so that a timestamp keeps its digits.</summary>
    private sealed record Moments(Variable Variable, Variable? Weights) : Query<RowFilter, (double Origin, double Weight, double Sum, double Least, double Most)>
    {
        [MethodImpl(Compile.Loop)]
        public override (double Origin, double Weight, double Sum, double Least, double Most) Of(RowFilter piece)
        {
            double origin = piece.Frames().FirstOrDefault()?.Values(Variable)[0] ?? 0, weight = 0, sum = 0, least = origin, most = origin;
            foreach (Frame frame in piece.Frames())
            {
                double[] values = frame.Values(Variable);
                double[]? frequencies = Weights is null ? null : frame.Values(Weights);
                for (int i = 0, rows = frame.Rows; i < rows; i++)
                {
                    double x = values[i], frequency = frequencies?[i] ?? 1;
                    (weight, sum, least, most) = (weight + frequency, sum + (frequency * (x - origin)), x < least ? x : least, x > most ? x : most);
                }
            }

            return (origin, weight, sum, least, most);
        }
    }

    private sealed record FirstDistinct(Variable Variable, int Count) : Query<RowFilter, double[]>
    {
        public override double[] Of(RowFilter piece) => [.. piece.Frames().SelectMany(frame => frame.Values(Variable).Take(frame.Rows)).Distinct().Take(Count)];
    }

    private sealed record Squares(double Centre) : ValuePass(1)
    {
        protected override void Add(double x, double weight, double[] sums) => sums[0] += weight * (x - Centre) * (x - Centre);
    }

    /// <summary>For each bin of each of some rising ranges: its weight, and its least and greatest value.</summary>
    private sealed record Histograms(double[] Starts, double[] Ends) : ValuePass(3 * Bins * Starts.Length)
    {
        public static (double Weight, double Least, double Most) Bin(double[] sums, int bin) => (sums[3 * bin], sums[(3 * bin) + 1], sums[(3 * bin) + 2]);

        protected override void Add(double x, double weight, double[] sums)
        {
            int place = Array.BinarySearch(Starts, x), range = place < 0 ? ~place - 1 : place;
            if (range >= 0 && x <= Ends[range])
            {
                ulong start = Key(Starts[range]);
                AddTo(sums, (range * Bins) + (int)((Key(x) - start) / (((Key(Ends[range]) - start) / Bins) + 1)), (weight, x, x));
            }
        }

        protected override void Merge(double[] sums, double[] more)
        {
            foreach (int bin in Enumerable.Range(0, Length / 3).Where(bin => Bin(more, bin).Weight > 0))
            {
                AddTo(sums, bin, Bin(more, bin));
            }
        }

        private static void AddTo(double[] sums, int bin, (double Weight, double Least, double Most) more)
        {
            (double weight, double least, double most) = Bin(sums, bin);
            (sums[3 * bin], sums[(3 * bin) + 1], sums[(3 * bin) + 2]) = weight == 0 ? more : (weight + more.Weight, Math.Min(least, more.Least), Math.Max(most, more.Most));
        }
    }
}
