using MathNet.Numerics.Distributions;

namespace ProbitFunctional.Testing;

/// <summary>A response with levels, from each level's probability and the gradient of its logarithm.</summary>
internal abstract class PlainCategorical(int levels) : PlainFamily
{
    public override int Levels => levels;

    public override RowShare At(double[] x, Row row, IReadOnlyList<double> parameters)
    {
        (double Log, double[] Gradient)[] all = OfLevels(x, row, parameters);
        (double log, double[] gradient) = all[(int)row.Y];
        return new(log, gradient, [.. all.Where(level => level.Log > -700).Select(level => Times(Math.Exp(level.Log / 2), level.Gradient))]);
    }

    public override (double LogLikelihood, double Dispersion) Whole(double value, IReadOnlyList<Row> rows) => (value, 1);

    public override double Draw(double[] x, Row row, IReadOnlyList<double> parameters, Random random) =>
        OfLevels(x, row, parameters).Select(level => Math.Exp(level.Log)).ToArray() is var masses && masses.All(mass => mass >= 0) ? Categorical.Sample(random, masses) : double.NaN;

    protected abstract (double Log, double[] Gradient)[] OfLevels(double[] x, Row row, IReadOnlyList<double> parameters);
}

/// <summary>P(level ≤ k) = F(cutpoint k − η). The intercept's column has no parameter.</summary>
internal sealed class PlainOrdered(Family link, int levels) : PlainCategorical(levels)
{
    public override int Parameters(int columns) => columns - 1 + Levels - 1;

    public override int ColumnOf(int parameter, int columns) => parameter < columns - 1 ? parameter + 1 : -1;

    protected override (double Log, double[] Gradient)[] OfLevels(double[] x, Row row, IReadOnlyList<double> parameters)
    {
        double eta = Eta(x[1..], row, parameters);
        double End(int k) => k < 0 ? double.NegativeInfinity : k == Levels - 1 ? double.PositiveInfinity : parameters[x.Length - 1 + k] - eta;
        double LogCdf(double z) => double.IsFinite(z) ? PlainLinks.Success(link, z).Value : Math.Min(z, 0);
        double LogDensity(double z) => double.IsFinite(z) ? LogCdf(-Math.Abs(z)) + Math.Log(PlainLinks.Success(link, -Math.Abs(z)).Score) : double.NegativeInfinity;
        return [.. Enumerable.Range(0, Levels).Select(level =>
        {
            (double upper, double lower) = (End(level), End(level - 1));
            (double near, double far) = upper + lower < 0 ? (LogCdf(upper), LogCdf(lower)) : (LogCdf(-lower), LogCdf(-upper));
            double log = near + MathNet.Numerics.SpecialFunctions.Log1p(-Math.Exp(far - near));
            double up = Math.Exp(LogDensity(upper) - log), down = Math.Exp(LogDensity(lower) - log);
            double[] gradient = [.. Times(down - up, x[1..]), .. Enumerable.Range(0, Levels - 1).Select(k => k == level ? up : k == level - 1 ? -down : 0)];
            return (log, gradient);
        })];
    }
}

/// <summary>P(level k) ∝ exp(ηₖ), with η = 0 for the first.</summary>
internal sealed class PlainMultinomial(int levels) : PlainCategorical(levels)
{
    public override int Parameters(int columns) => columns * (Levels - 1);

    public override int ColumnOf(int parameter, int columns) => parameter % columns;

    protected override (double Log, double[] Gradient)[] OfLevels(double[] x, Row row, IReadOnlyList<double> parameters)
    {
        double[] etas = [0, .. Enumerable.Range(0, Levels - 1).Select(block => Eta(x, row, parameters, block * x.Length))];
        double most = etas.Max(), logTotal = most + Math.Log(etas.Sum(eta => Math.Exp(eta - most)));
        return [.. etas.Select((eta, level) =>
            (eta - logTotal, Enumerable.Range(1, Levels - 1).SelectMany(other => Times((other == level ? 1 : 0) - Math.Exp(etas[other] - logTotal), x)).ToArray()))];
    }
}
