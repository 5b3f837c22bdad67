namespace ProbitFunctional.Kernels.Tests;

public class SeriesTests
{
    [Fact]
    public void Sorting_agrees_with_the_runtime_for_ties_outliers_and_extreme_ranges()
    {
        var random = new Random(1);
        Func<double>[] kinds =
        [
            random.NextDouble,
            () => random.Next(5),
            () => 7,
            () => Math.Pow(random.NextDouble() - 0.5, -7),
            () => random.Next(100) * double.Epsilon,
            () => ((2 * random.NextDouble()) - 1) * double.MaxValue,
        ];
        foreach (Func<double> next in kinds)
        {
            foreach (int length in new[] { 1, 2, 3, 50, 10_000 })
            {
                double[] values = [.. Enumerable.Range(0, length).Select(_ => next())], sorted = new double[length];
                int[] places = Series.Sort(values, sorted);
                Assert.Equal(values.Order(), sorted);
                Assert.Equal(sorted, places.Select(place => values[place]));
                Assert.Equal(length, places.Distinct().Count());
            }
        }
    }

    [Fact]
    public void Centring_subtracts_the_mean_at_every_short_length()
    {
        for (int length = 1; length <= 20; length++)
        {
            double[] values = [.. Enumerable.Range(1, length).Select(i => (double)i)];
            Assert.Equal((length + 1) / 2.0, Series.Centre(values));
            Assert.Equal(Enumerable.Range(1, length).Select(i => i - ((length + 1) / 2.0)), values);
        }
    }
}
