namespace ProbitFunctional.Dashboard.Tests;

public sealed class CalibrationTests
{
    [Fact]
    public void Counts_have_the_t_interval_of_their_mean_and_levels_have_their_shares()
    {
        double[,] none = new double[5, 0];
        CalibrationGroup counts = Assert.Single(Calibration.Of(Glm.Poisson(none, [1, 2, 3, 4, 5]), [Math.Log(3)]));
        CalibrationGroup[] levels = Calibration.Of(Glm.Create(Family.Multinomial, none, [1, 1, 2, 3, 3]), [0, 0]);

        Assert.Equal(3 + (2.776445105 * Math.Sqrt(0.5)), counts.Upper, 1e-8);
        Assert.Equal([("1", 0.4), ("2", 0.2), ("3", 0.4)], levels.Select(group => (group.Level, group.Observed)));
        Assert.All(levels, group => Assert.Equal(1.0 / 3, group.Predicted, 1e-12));
    }

    [Fact]
    public void The_groups_are_tenths_of_the_rows_in_the_order_of_their_predictions()
    {
        // The column lies far from zero, so it is stored centred.
        var random = new Random(1);
        var rows = Enumerable.Range(0, 1000).Select(_ => new { x = 1000 + random.NextDouble(), y = random.Next(2), o = random.NextDouble() }).ToArray();
        Model model = Glm.FromFormula("y ~ x + offset(o)", rows, Family.Logit);

        CalibrationGroup[] groups = Calibration.Of(model, [-2001, 2]);

        var tenths = rows.Select(row => (P: 1 / (1 + Math.Exp(2001 - (2 * row.x) - row.o)), Y: row.y)).Order().Chunk(100).ToArray();
        Assert.Equal(tenths.Select(tenth => tenth.Average(row => row.Y)), groups.Select(group => group.Observed));
        Assert.All(tenths.Zip(groups), pair => Assert.Equal(pair.First.Average(row => row.P), pair.Second.Predicted, 1e-10));
    }

    [Fact]
    public void Trials_and_weights_count_and_the_interval_is_Wilsons()
    {
        var rows = new[] { new { dead = 3, exposed = 10, copies = 2 }, new { dead = 9, exposed = 30, copies = 1 } };
        Model model = Glm.FromFormula("dead ~ 1", rows, Family.Probit, new() { Trials = "exposed", Weights = "copies" });

        CalibrationGroup group = Assert.Single(Calibration.Of(model, [0]));

        // R: prop.test(15, 50, correct = FALSE)$conf.int
        Assert.Equal((50, 0.3), (group.Trials, group.Observed));
        Assert.Equal(0.5, group.Predicted, 1e-14);
        Assert.Equal(0.1910355350, group.Lower, 1e-9);
        Assert.Equal(0.4375035046, group.Upper, 1e-9);
    }
}
