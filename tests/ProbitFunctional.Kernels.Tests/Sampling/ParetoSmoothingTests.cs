namespace ProbitFunctional.Kernels.Tests;

public class ParetoSmoothingTests
{
    [Theory]
    [InlineData(101, 19, 0.3)]
    [InlineData(400, 60, 0.9)]
    public void Smoothing_agrees_with_the_papers_steps_in_scalars(int draws, int tail, double heaviness)
    {
        var random = new Random(draws);
        double[] weights = [.. Enumerable.Range(0, draws).Select(_ => Math.Pow(random.NextDouble(), -heaviness)).Order()];
        double threshold = weights[^(tail + 1)];
        (double shape, double scale) = ZhangStephens([.. weights[^tail..].Select(weight => weight - threshold)]);
        double Quantile(double p) => threshold + (scale * (Math.Pow(1 - p, -shape) - 1) / shape);
        double[] smoothed = [.. weights[..^tail], .. Enumerable.Range(1, tail).Select(rank => Math.Min(weights[^1], Quantile((rank - 0.5) / tail)))];

        double[] logLikelihoods = [.. weights.Select(weight => -Math.Log(weight))];
        random.Shuffle(logLikelihoods);
        var found = ParetoSmoothing.Of(logLikelihoods, tail);

        Assert.Equal(shape, found.Shape, 1e-10);
        Assert.Equal(Math.Log(smoothed.Zip(weights, (smooth, raw) => smooth / raw).Sum() / smoothed.Sum()), found.LeftOut, 1e-10);
        Assert.Equal(Math.Log(weights.Average(weight => 1 / weight)), found.Kept, 1e-10);
    }

    /// <summary>The generalised Pareto fit of Zhang and Stephens (2009) to sorted values, with the shape drawn towards 0.5 by ten observations.</summary>
    private static (double Shape, double Scale) ZhangStephens(double[] x)
    {
        int n = x.Length, m = 30 + (int)Math.Sqrt(n);
        double Shape(double theta) => x.Average(value => Math.Log(1 - (theta * value)));
        double Likelihood(double theta) => Math.Pow(-theta / Shape(theta) * Math.Exp(-Shape(theta) - 1), n);
        double[] grid = [.. Enumerable.Range(1, m).Select(j => (1 / x[^1]) + ((1 - Math.Sqrt(m / (j - 0.5))) / (3 * x[((n + 2) / 4) - 1])))];
        double mean = grid.Sum(theta => theta * Likelihood(theta)) / grid.Sum(Likelihood);
        return (((n * Shape(mean)) + 5) / (n + 10), -Shape(mean) / mean);
    }
}
