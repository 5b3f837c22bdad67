namespace ProbitFunctional.Kernels.Tests;

public class LogLikelihoodsTests
{
    [Theory]
    [InlineData(0.5)]
    [InlineData(10)]
    [InlineData(30)]
    [InlineData(1e7)]
    public void The_log_of_a_product_is_the_sum_of_the_rows_logs_at_every_remainder_and_far_into_the_tails(double size)
    {
        foreach (FamilyKernel family in new FamilyKernel[] { new Binomial<ProbitLink>(), new Binomial<LogitLink>() })
        {
            foreach (int count in Enumerable.Range(1, 18).Concat([255, 256, 257, 1001]))
            {
                Design design = Binary(Rows.Random(count, 3)).Build(family);
                foreach (double[] point in Points(5, 3, size))
                {
                    double expected = Likelihood.Evaluate(design, point, InformationKind.None).LogLikelihood;
                    Assert.Equal(expected, LogLikelihoods.At(design, [point])[0], 1e-14 * (count - expected));
                }
            }
        }
    }

    [Fact]
    public void The_normal_tail_agrees_with_the_general_way_over_its_whole_range()
    {
        Design design = new Rows([[1]], [1]).Build(new Binomial<ProbitLink>());
        for (double eta = -9; eta <= 9; eta += 1.0 / 128)
        {
            double expected = Likelihood.Evaluate(design, [eta], InformationKind.None).LogLikelihood;
            Assert.Equal(expected, LogLikelihoods.At(design, [[eta]])[0], 1e-14 * (1 - expected));
        }
    }

    [Fact]
    public void Ordinary_binary_rows_take_the_quick_way()
    {
        Tile tile = Binary(Rows.Random(250, 3)).Build(new Binomial<ProbitLink>()).TileAt(0);
        Assert.Equal(250 * Math.Log(0.5), BinaryRows.TrySum<ProbitLink>(tile, new double[Tile.Capacity]), 250 * 1e-14);
    }

    [Fact]
    public void A_points_value_in_a_batch_is_its_value_alone_to_the_last_bit()
    {
        Rows[] kinds =
        [
            .. Enumerable.Range(1, 9).Select(columns => Binary(Rows.Random(250 + (3 * columns), columns))),
            Rows.Random(300, 6),
            Rows.Random(300, 16, new IndicatorRun(2, 13)),
        ];
        foreach (Rows rows in kinds)
        {
            Design design = rows.Build(new Binomial<ProbitLink>());
            double[][] points = Points(11, design.Columns, 1);
            Assert.Equal(points.Select(point => LogLikelihoods.At(design, [point])[0]), LogLikelihoods.At(design, points));
        }
    }

    [Fact]
    public void A_sweep_that_updates_one_column_at_a_time_agrees_with_whole_passes()
    {
        Rows rows = Rows.Random(700, 16, new IndicatorRun(2, 13));
        foreach (Design design in new[] { rows.Build(), Binary(rows).Build(new Binomial<ProbitLink>()) })
        {
            double[] point = Points(1, 16, 1)[0];
            using var sweep = new Sweep(design, point);
            for (int column = 0; column < point.Length; column++)
            {
                double[] trial = [.. point];
                trial[column] += 0.3;
                Assert.Equal(Likelihood.Evaluate(design, trial, InformationKind.None).LogLikelihood, sweep.Try(column, 0.3), 1e-9);
                if (column % 3 != 0)
                {
                    sweep.Accept();
                    point = trial;
                }
            }
        }
    }

    private static Rows Binary(Rows rows) => rows with { Y = [.. rows.Y.Select(y => y % 2)], Weights = null, Trials = null };

    private static double[][] Points(int count, int columns, double size)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, count).Select(_ => Enumerable.Range(0, columns).Select(_ => size * (random.NextDouble() - 0.5)).ToArray())];
    }
}
