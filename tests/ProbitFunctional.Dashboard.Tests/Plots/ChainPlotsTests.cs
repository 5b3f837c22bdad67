using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;

namespace ProbitFunctional.Dashboard.Tests;

public sealed class ChainPlotsTests
{
    [Fact]
    public void The_density_of_normal_quantiles_is_the_normal_density()
    {
        double[] draws = [.. Enumerable.Range(0, 50_000).Select(i => Normal.InvCDF(5, 2, (i + 0.5) / 50_000))];
        double[] grid = Density.Grid(draws[0], draws[^1]);

        double[] density = Density.On(grid, draws);

        // Smoothing over one step of the grid, a sixth of a standard deviation, lowers the peak of 0.2 by 1.4%.
        Assert.All(grid.Zip(density), point => Assert.Equal(Normal.PDF(5, 2, point.First), point.Second, 0.004));
    }

    [Fact]
    public void The_plots_hold_the_samples_own_draws_means_and_autocorrelations()
    {
        Sample sample = Examples.VotePosterior.TrySample(7, new() { Sampler = Sampler.RandomWalk, Chains = 10, Draws = 800 });

        JsonNode chains = Examples.FrameOf(sample.SaveReport)["chains"]!;

        JsonNode plots = chains["coefficients"].Named("name", "selfLR");
        double[][] values = [.. Enumerable.Range(0, 8).Select(chain => sample.Values(chain, 1).ToArray())];
        double[] numbers = chains["traceDraws"]![5].Numbers();
        Assert.Equal((8, 250, 1, 800), (plots["traces"]!.AsArray().Count, numbers.Length, numbers[0], numbers[^1]));
        Assert.All(numbers.Zip(plots["traces"]![5].Numbers()), point => Assert.Equal(values[5][(int)point.First - 1], point.Second, 1e-5));
        Assert.All(
            chains["meanDraws"]![5].Numbers().Zip(plots["means"]![5].Numbers()),
            point => Assert.Equal(values[5][..(int)point.First].Average(), point.Second, 1e-7));
        Assert.Equal(Covariance(values, 3) / Covariance(values, 0), plots["autocorrelations"].Numbers()[3], 1e-4);
        Assert.Equal(1.959964 / 80, (double)chains["band"]!, 1e-8);
        Assert.Contains("first 8 of 10 chains", (string?)chains["note"], StringComparison.Ordinal);
    }

    private static double Covariance(double[][] chains, int lag) => chains.Sum(chain =>
    {
        double mean = chain.Average();
        return chain.Zip(chain[lag..], (first, second) => (first - mean) * (second - mean)).Sum();
    });
}
