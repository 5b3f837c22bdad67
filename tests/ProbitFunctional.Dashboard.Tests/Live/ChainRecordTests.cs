using System.Reactive.Linq;

namespace ProbitFunctional.Dashboard.Tests;

public sealed class ChainRecordTests
{
    [Theory]
    [InlineData(8, 1, 8)]
    [InlineData(9, 2, 5)]
    [InlineData(1_000_000, 131_072, 8)]
    public void Thinning_keeps_evenly_spaced_items_from_the_first_on(int items, int spacing, int kept)
    {
        var thinned = new Thinned<int>(8);

        for (int i = 0; i < items; i++)
        {
            thinned.Add(i, item => item);
        }

        Assert.Equal(Enumerable.Range(0, kept).Select(k => k * spacing), thinned.Items);
    }

    [Fact]
    public async Task A_long_chain_keeps_few_draws_and_yet_its_running_means_cover_them_all()
    {
        Draw[] draws = await Examples.VotePosterior.Draws(7, chains: 1).Take(20_000).ToArray();
        var record = new ChainRecord(0, 3);

        Array.ForEach(draws, record.Add);

        ChainView view = record.Copy();
        Assert.Equal(2500, view.Spaced.Length);
        Assert.Equal(draws[^1000..], view.Recent);
        Assert.Equal(draws[..(int)view.Numbers()[^1]].Average(draw => draw.Position[1]), view.Series(1).Means[^1], 1e-12);
    }
}
