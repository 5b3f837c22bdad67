using ProbitFunctional.Tests.Fitting;

namespace ProbitFunctional.Tests.Sampling;

/// <summary>
/// A logit or Poisson model of a few groups, with a slope and perhaps an intercept, under one prior for both. Its
/// moments come from plain quadrature. Poisson groups have <c>N</c> as their exposure.
/// </summary>
internal sealed record SmallPosterior(
    Family Family, bool Intercept, (double X, double K, double N)[] Groups, Prior Prior, Func<double, double> LogPrior)
{
    /// <summary>Half are separated, and some have a column far from zero, where heavy tails give a second mode.</summary>
    public static SmallPosterior Generate(int seed)
    {
        var random = new Random(seed);
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
        (double scale, double df, double far) = (Pick(0.5, 1, 2.5), Pick(1.0, 2, 3, 3, 4, 7), Pick(2.0, 4));
        (Prior prior, Func<double, double> logPrior) = Pick(
            T(df, scale),
            T(df, scale),
            (Prior.Normal(0, scale), b => -0.5 * b * b / scale / scale),
            Custom(b => -Math.Abs(b) / scale),
            Custom(b => (-2 * (Math.Abs(b) - far) * (Math.Abs(b) - far)) + Math.Log(1 + Math.Exp(-8 * far * Math.Abs(b)))));

        (Family family, bool intercept, bool isSeparated) = (Pick(Family.Logit, Family.Logit, Family.Poisson), Pick(true, true, false), Pick(true, false));
        (double origin, double gap, double n, double slope) = (intercept ? Pick(0, 0, 20, 2000) : 0, Pick(0.1, 1), Pick(1, 5, 100, 1000), Pick(0.3, 1));
        int count = Pick(2, 3), first = Pick(0, -1);
        (double, double, double) Group(int g) => (
            origin + (gap * (g + first)),
            isSeparated ? (g == count - 1 ? n : 0) : MathNet.Numerics.Distributions.Binomial.Sample(random, 1 / (1 + Math.Exp(0.8 - (slope * g))), (int)n),
            n);
        return new(family, intercept, [.. Enumerable.Range(0, count).Select(Group)], prior, logPrior);
    }

    public static (Prior Prior, Func<double, double> LogPrior) T(double df, double scale) =>
        (Prior.StudentT(df, 0, scale), b => -0.5 * (df + 1) * Math.Log(1 + (b * b / scale / scale / df)));

    public Posterior ToPosterior() => Glm.Create(
        Family,
        Examples.Rows([.. Groups.Select(g => g.X)]),
        [.. Groups.Select(g => g.K)],
        Family == Family.Poisson
            ? new() { Intercept = Intercept, Offset = [.. Groups.Select(g => Math.Log(g.N))] }
            : new() { Intercept = Intercept, Trials = [.. Groups.Select(g => g.N)] }).WithPrior(Prior);

    /// <summary>By the trapezoid rule. A first pass shows where the second needs a finer grid.</summary>
    public (double Mean, double Sd)[] Moments() => Moments(Intercept ? 0.12 : 0.005, Moments(0.3, (1, 1))[^1]);

    /// <summary>The moments that a converged sample gives wrongly, but for those that it says do not exist.</summary>
    public IEnumerable<string> Faults(Sample sample) =>
        from pair in sample.Status == Status.Converged ? sample.Coefficients.Zip(Moments()) : []
        let found = pair.First
        let exact = pair.Second
        where !sample.Warnings.Any(w => w.Code.StartsWith("no-posterior", StringComparison.Ordinal) && w.Message.Contains(found.Name, StringComparison.Ordinal))
        where !(Math.Abs(found.Mean - exact.Mean) <= (4.5 * found.Mcse) + (0.005 * exact.Sd) && Math.Abs((found.Sd / exact.Sd) - 1) <= 0.02 + (4.5 / Math.Sqrt(found.EssBulk)))
        select $"{this}: {found}, MCSE {found.Mcse:G3}, ESS {found.EssBulk:F0}, but quadrature gives {exact}";

    public override string ToString() => $"{Family}, intercept {Intercept}, {string.Join(' ', Groups)}, {Prior}";

    private static (Prior, Func<double, double>) Custom(Func<double, double> logPrior) => (Prior.Custom(b => b.Sum(logPrior)), logPrior);

    /// <summary>Points whose steps grow with the distance from each feature, out to a million, with their widths.</summary>
    private static IEnumerable<(double Value, double Width)> Grid(double step, params (double Centre, double Scale)[] features)
    {
        double[] points =
        [
            .. from feature in features
               let steps = (int)(Math.Asinh(1e6 / feature.Scale) / step)
               from k in Enumerable.Range(-steps, (2 * steps) + 1)
               select feature.Centre + (feature.Scale * Math.Sinh(k * step)),
        ];
        Array.Sort(points);
        return Enumerable.Range(1, points.Length - 2).Select(k => (points[k], (points[k + 1] - points[k - 1]) / 2));
    }

    private (double Mean, double Sd)[] Moments(double step, (double Mean, double Sd) slope)
    {
        double Estimate((double X, double K, double N) g) => Math.Log((g.K + 0.5) / (Family == Family.Poisson ? g.N : g.N - g.K + 0.5));
        double rise = Estimate(Groups[^1]) - (Intercept ? Estimate(Groups[0]) : 0), run = Groups[^1].X - (Intercept ? Groups[0].X : 0);
        List<(double A, double B, double Log)> cells = [];
        foreach ((double b, double width) in Grid(step, (0, 1e-4), (run == 0 ? 1 : rise / run, 0.05), (slope.Mean, 1e-4 + (0.2 * slope.Sd))))
        {
            double LogDensity(double a) => LogPrior(b) + (Intercept ? LogPrior(a) : 0) + LogLikelihood(a, b);
            double Peak(params (double, double)[] features) => Grid(0.5, features).MaxBy(point => LogDensity(point.Value)).Value;
            (double, double)[] edges = [(0, 1), .. Groups.Select(g => (Estimate(g) - (g.X * b), 0.5))];
            foreach ((double a, double height) in Intercept ? Grid(2 * step, [.. edges, (Peak((Peak(edges), 0.03)), 0.03)]) : [(0, 1)])
            {
                cells.Add((a, b, Math.Log(width * height) + LogDensity(a)));
            }
        }

        double most = cells.Max(cell => cell.Log);
        (double A, double B, double Weight)[] weighted = [.. cells.Where(cell => cell.Log > most - 60).Select(cell => (cell.A, cell.B, Math.Exp(cell.Log - most)))];
        (double, double) Of(Func<(double A, double B, double Weight), double> value)
        {
            double total = weighted.Sum(cell => cell.Weight), mean = weighted.Sum(cell => cell.Weight * value(cell)) / total;
            return (mean, Math.Sqrt(weighted.Sum(cell => cell.Weight * (value(cell) - mean) * (value(cell) - mean)) / total));
        }

        return Intercept ? [Of(cell => cell.A), Of(cell => cell.B)] : [Of(cell => cell.B)];
    }

    private double LogLikelihood(double a, double b)
    {
        double sum = 0;
        foreach ((double x, double k, double n) in Groups)
        {
            double eta = a + (b * x);
            sum += (k * eta) - (n * (Family == Family.Poisson ? Math.Exp(eta) : Math.Max(eta, 0) + Math.Log(1 + Math.Exp(-Math.Abs(eta)))));
        }

        return sum;
    }
}
