namespace ProbitFunctional.Kernels.Tests;

public class LikelihoodTests
{
    [Fact]
    public void A_pass_equals_the_scalar_sums_at_every_remainder_of_rows_and_columns()
    {
        foreach (int rows in Enumerable.Range(1, 18).Concat([255, 256, 257, 1001]))
        {
            for (int columns = 1; columns <= 21; columns++)
            {
                AssertScalarSums(Rows.Random(rows, columns));
            }
        }
    }

    [Fact]
    public void Runs_of_indicators_give_the_sums_of_their_dense_columns()
    {
        AssertScalarSums(Rows.Random(700, 36, new IndicatorRun(2, 13), new IndicatorRun(18, 15)));
        AssertScalarSums(Rows.Random(70, 12, new IndicatorRun(0, 12)));
    }

    [Theory]
    [InlineData(2, 45, 16)]
    [InlineData(21, 3, 14)]
    public void Eliminating_a_large_category_gives_the_answers_of_the_whole_matrix(int large, int small, int smallCount)
    {
        IndicatorRun[] runs = [new(large, 40), new(small, smallCount)];
        Design design = Rows.Random(3000, 66, [.. runs.OrderBy(run => run.First)]).Build();
        double[] b = Coefficients(66), whole = Likelihood.Evaluate(design, b, InformationKind.Expected).Information;
        double[] packed = Likelihood.Evaluate(design, b, InformationKind.Expected, design.Packing).Information;
        Assert.Equal(66 * 27, packed.Length);
        Assert.Equal(whole, design.Packing.ToSquare(packed));

        Factorisation schur = SchurFactor.TryFactor(packed, design.Packing, 0)!, cholesky = Cholesky.TryFactor(whole, 66, 0)!;
        double[][] root = schur.RootOfInverse().AllRows();
        double[] solved = cholesky.Solve(b);
        Assert.Equal(solved, schur.Solve(b), (want, got) => Math.Abs(want - got) < 1e-12);
        Assert.All(Enumerable.Range(0, 66), j => Assert.Equal(solved[j], root.Sum(row => row[j] * Dense.Dot(row, b)), 1e-12));
        Assert.Equal(cholesky.LogDeterminant, schur.LogDeterminant, 1e-10);
    }

    [Fact]
    public void Neither_the_threads_nor_the_disk_change_a_bit()
    {
        Rows rows = Rows.Random(60_000, 9);
        double[] coefficients = Coefficients(9);
        LikelihoodSums first = Likelihood.Evaluate(rows.Build().WithThreads(1), coefficients, InformationKind.Observed);
        foreach (Design design in new[] { rows.Build().WithThreads(2), rows.Build().WithThreads(7), rows.Build(onDisk: true) })
        {
            LikelihoodSums pass = Likelihood.Evaluate(design, coefficients, InformationKind.Observed);
            Assert.Equal(first.LogLikelihood, pass.LogLikelihood);
            Assert.Equal(first.Score, pass.Score);
            Assert.Equal(first.Information, pass.Information);
        }
    }

    [Theory]
    [InlineData(5, 3)]
    [InlineData(60_000, 9)]
    public void The_QR_factor_of_the_working_regression_gives_the_scoring_step(int count, int p)
    {
        Design design = Rows.Random(count, p).Build(new Binomial<ProbitLink>());
        double[] coefficients = Coefficients(p);
        LikelihoodSums pass = Likelihood.Evaluate(design, coefficients, InformationKind.Expected);
        double[] step = Cholesky.TryFactor(pass.Information, p, 0)!.Solve(pass.Score);
        double[] r = LeastSquares.FactorWorking(design, coefficients);
        double[] solution = Cholesky.OfTriangle(r, p)!.SolveUpper([.. Enumerable.Range(0, p).Select(j => r[(j * (p + 1)) + p])]);
        Assert.All(Enumerable.Range(0, p), j => Assert.Equal(coefficients[j] + step[j], solution[j], 1e-10));
    }

    [Fact]
    public void The_sums_kept_for_zero_are_those_of_a_pass()
    {
        foreach (FamilyKernel family in new FamilyKernel[] { new Binomial<ProbitLink>(), new Binomial<LogitLink>(), new Binomial<CLogLogLink>() })
        {
            Design design = (Rows.Random(5001, 17, new IndicatorRun(2, 13)) with { Offset = null }).Build(family);
            LikelihoodSums kept = design.Totals.AtZero!.ToSums(), pass = Likelihood.Evaluate(design, new double[17], InformationKind.Expected);
            Assert.Equal(
                [pass.LogLikelihood, pass.ScoreSizes, .. pass.Score], [kept.LogLikelihood, kept.ScoreSizes, .. kept.Score], (double want, double got) => Math.Abs(want - got) <= 1e-9);
        }
    }

    [Fact]
    public void At_zero_the_information_of_binary_rows_is_a_multiple_of_their_cross_products()
    {
        Rows counts = Rows.Random(300, 5);
        Rows rows = counts with { Y = [.. counts.Y.Select(y => Math.Min(y, 1))], Trials = null, Offset = null };
        foreach (FamilyKernel family in new FamilyKernel[] { new Binomial<ProbitLink>(), new Binomial<LogitLink>(), new Binomial<CLogLogLink>() })
        {
            Design design = rows.Build(family);
            Assert.Equal(
                Likelihood.Evaluate(design, new double[5], InformationKind.Expected).Information,
                Likelihood.Gram(design, design.Packing).Select(entry => entry * family.WeightAtZero),
                (want, got) => Math.Abs(want - got) <= 1e-10);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-5000)]
    [InlineData(5000)]
    public void The_totals_have_the_exposure_however_far_the_offsets_are_from_zero(double shift)
    {
        Rows rows = Rows.Random(301, 2) with { Trials = null };
        Totals totals = (rows with { Offset = [.. rows.Offset!.Select(offset => offset + shift)] }).Build(new Poisson<LogLink>()).Totals;

        Assert.Equal(shift + Math.Log(rows.Offset!.Zip(rows.Weights!, (offset, weight) => weight * Math.Exp(offset)).Sum()), totals.LogExposure, 1e-11);
        Assert.Equal((rows.Offset!.Min() + shift, rows.Offset!.Max() + shift), (totals.LeastOffset, totals.GreatestOffset));
    }

    private static double[] Coefficients(int count) => [.. Enumerable.Range(1, count).Select(j => Math.Sin(j))];

    private static void AssertScalarSums(Rows rows)
    {
        int p = rows.X[0].Length;
        double[] b = Coefficients(p), score = new double[p], information = new double[p * p];
        double logLikelihood = 0;
        for (int i = 0; i < rows.Y.Length; i++)
        {
            double[] x = rows.X[i];
            double y = rows.Y[i], w = rows.Weights![i], mu = 1 / (1 + Math.Exp(-rows.Offset![i] - x.Zip(b, (u, v) => u * v).Sum()));
            logLikelihood += w * Math.Log((y is 1 or 2 ? 3 : 1) * Math.Pow(mu, y) * Math.Pow(1 - mu, 3 - y));
            for (int at = 0; at < p * p; at++)
            {
                information[at] += w * 3 * mu * (1 - mu) * x[at / p] * x[at % p];
                score[at % p] += at < p ? w * (y - (3 * mu)) * x[at] : 0;
            }
        }

        Design design = rows.Build();
        LikelihoodSums pass = Likelihood.Evaluate(design, b, InformationKind.Expected);
        double rounding = 1e-13 * rows.Y.Length;
        Assert.Equal(logLikelihood, pass.LogLikelihood + design.Totals.Constant, rounding);
        Assert.Equal(score, pass.Score, (want, got) => Math.Abs(want - got) <= rounding);
        Assert.Equal(information, pass.Information, (want, got) => Math.Abs(want - got) <= rounding);
    }
}
