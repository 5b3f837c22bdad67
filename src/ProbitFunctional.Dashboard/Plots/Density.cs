using MathNet.Numerics.Statistics;

namespace ProbitFunctional.Dashboard;

/// <summary>A normal kernel density. The draws are first shared out to the grid, so the cost is linear in their number.</summary>
internal static class Density
{
    private const int Points = 64;

    /// <summary>Even steps from a little below the lowest draw to a little above the highest.</summary>
    public static double[] Grid(double low, double high)
    {
        double margin = 0.08 * (high > low ? high - low : Math.Max(Math.Abs(low), 1));
        return MathNet.Numerics.Generate.LinearSpaced(Points, low - margin, high + margin);
    }

    public static double[] On(double[] grid, double[] draws)
    {
        double step = (grid[^1] - grid[0]) / (Points - 1);
        var shares = new double[Points];
        foreach (double draw in draws)
        {
            double place = (draw - grid[0]) / step;
            int below = Math.Clamp((int)place, 0, Points - 2);
            shares[below] += below + 1 - place;
            shares[below + 1] += place - below;
        }

        // Silverman's rule of thumb, in steps of the grid. Under one step, the curve would show the grid.
        double width = double.MaxNumber(1, 0.9 * ArrayStatistics.StandardDeviation(draws) * Math.Pow(draws.Length, -0.2) / step);
        double scale = Math.Sqrt(2 * Math.PI) * width * step * draws.Length;
        double[] kernel = [.. Enumerable.Range(0, Points).Select(k => Math.Exp(-0.5 * k * k / (width * width)) / scale)];
        var density = new double[Points];
        for (int i = 0; i < Points; i++)
        {
            for (int k = 0; k < Points; k++)
            {
                density[i] += shares[k] * kernel[Math.Abs(i - k)];
            }
        }

        return density;
    }
}
