using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.InteropServices.MemoryMarshal;

namespace ProbitFunctional.Kernels;

/// <summary>
/// Pareto-smoothed importance sampling for one row, after Vehtari, Simpson, Gelman, Yao and Gabry (2024). A draw's
/// weight, with the row left out, is one over the row's likelihood there.
/// </summary>
internal static class ParetoSmoothing
{
    /// <summary>The row's log predictive density with the row left out and with it kept, and the shape k of the weights' tail.</summary>
    /// <param name="logLikelihoods">The row's, at each draw. They are reordered.</param>
    /// <param name="tail">How many of the largest weights are smoothed; below the number of draws.</param>
    [MethodImpl(Compile.Loop)]
    public static (double LeftOut, double Kept, double Shape) Of(Span<double> logLikelihoods, int tail)
    {
        // Weights are taken as shares of the largest, so that a likelihood is exp(least) over its weight.
        double cutOff = Series.Select(logLikelihoods, tail);
        Span<double> lowest = logLikelihoods[..tail];
        lowest.Sort();
        double least = lowest[0], most = cutOff, threshold = Math.Exp(least - cutOff);
        foreach (double value in logLikelihoods)
        {
            most = double.MaxNative(most, value);
        }

        var excesses = new double[tail];
        for (int j = 0; j < tail; j++)
        {
            excesses[j] = Math.Exp(least - lowest[tail - 1 - j]) - threshold;
        }

        (double shape, double scale) = excesses[^1] < 1e-10 ? (double.NegativeInfinity, 0) : FitPareto(excesses);
        double weights = SumOfExponentials(logLikelihoods[tail..], -1, least), products = logLikelihoods.Length - tail;
        for (int j = 0; j < tail; j++)
        {
            double raw = excesses[j] + threshold;
            double smoothed = double.IsFinite(shape) ? Math.Min(1, threshold + (scale * Scalars.Expm1(-shape * Math.Log(1 - ((j + 0.5) / tail))) / shape)) : raw;
            weights += smoothed;
            products += raw > 0 ? smoothed / raw : 1;
        }

        return (least + Math.Log(products / weights), most + Math.Log(SumOfExponentials(logLikelihoods, 1, -most) / logLikelihoods.Length), shape);
    }

    /// <summary>
    /// The generalised Pareto distribution of ascending excesses, by the posterior mean of Zhang and Stephens (2009), with
    /// the shape then drawn towards ½ as if by ten more values. The shape is infinite if a quarter of them are zero.
    /// </summary>
    [MethodImpl(Compile.Loop)]
    private static (double Shape, double Scale) FitPareto(double[] excesses)
    {
        int n = excesses.Length, points = 30 + (int)Math.Sqrt(n);
        double quartile = excesses[Math.Max(0, (int)((n / 4.0) + 0.5) - 1)], most = double.NegativeInfinity;
        Span<double> thetas = stackalloc double[points], profile = stackalloc double[points];
        for (int j = 0; j < points; j++)
        {
            thetas[j] = (1 / excesses[^1]) + ((1 - Math.Sqrt(points / (j + 0.5))) / (3 * quartile));
            double k = MeanLog(excesses, thetas[j]);
            profile[j] = n * (Math.Log(-thetas[j] / k) - k - 1);
            most = Math.Max(most, profile[j]);
        }

        double total = 0, theta = 0;
        for (int j = 0; j < points; j++)
        {
            double weight = Math.Exp(profile[j] - most);
            (total, theta) = (total + weight, theta + (weight * thetas[j]));
        }

        double shape = MeanLog(excesses, theta /= total);
        return double.IsNaN(shape) ? (double.PositiveInfinity, 0) : (((n * shape) + 5) / (n + 10), -shape / theta);
    }

    /// <summary>The mean of log(1 − θx).</summary>
    [MethodImpl(Compile.Loop)]
    private static double MeanLog(double[] values, double theta)
    {
        ReadOnlySpan<Vector<double>> whole = Cast<double, Vector<double>>(values.AsSpan());
        Vector<double> lanes = default;
        foreach (Vector<double> value in whole)
        {
            lanes += Vector.Log(Vector<double>.One - (value * theta));
        }

        double sum = Vector.Sum(lanes);
        foreach (double value in values.AsSpan(whole.Length * Vector<double>.Count))
        {
            sum += Math.Log(1 - (value * theta));
        }

        return sum / values.Length;
    }

    /// <summary>Σ exp(sign × value + shift).</summary>
    [MethodImpl(Compile.Loop)]
    private static double SumOfExponentials(ReadOnlySpan<double> values, double sign, double shift)
    {
        ReadOnlySpan<Vector<double>> whole = Cast<double, Vector<double>>(values);
        Vector<double> lanes = default;
        foreach (Vector<double> value in whole)
        {
            lanes += Vector.Exp((value * sign) + Vector.Create(shift));
        }

        double sum = Vector.Sum(lanes);
        foreach (double value in values[(whole.Length * Vector<double>.Count)..])
        {
            sum += Math.Exp((value * sign) + shift);
        }

        return sum;
    }
}
