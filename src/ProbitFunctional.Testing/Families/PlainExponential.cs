using System.Globalization;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using ProbitFunctional.Kernels;
using Distributions = MathNet.Numerics.Distributions;

namespace ProbitFunctional.Testing;

/// <summary>Any other family with one linear predictor, from its mean, its variance and its log density less a constant.</summary>
internal sealed class PlainExponential : PlainFamily
{
    private readonly FamilyKernel kernel;
    private readonly Func<double, double> mean, derivative, variance;
    private readonly Func<Row, double, double> value;

    /// <summary>The power of the mean that the variance is; NaN for a binomial family or a user's.</summary>
    private readonly double power;

    private PlainExponential(FamilyKernel kernel, Func<double, double> mean, Func<double, double> derivative)
    {
        (this.kernel, this.mean, this.derivative) = (kernel, mean, derivative);
        string name = (kernel is Relinked relinked ? relinked.Base : kernel).Name;
        power = name switch
        {
            "gaussian" => 0,
            "poisson" => 1,
            "gamma" => 2,
            _ => name.Split(':') is [_, var given] ? double.Parse(given, CultureInfo.InvariantCulture) : double.NaN,
        };
        (variance, value) = kernel switch
        {
            ScalarDistribution own => (own.Variance, (row, mu) => own.LogDensity(row.Y, mu) - own.LogDensity(row.Y, row.Y)),
            { HasTrials: true } => (mu => mu * (1 - mu), (row, mu) => (row.Y > 0 ? row.Y * Math.Log(mu) : 0) + (row.Y < row.Trials ? (row.Trials - row.Y) * Math.Log(1 - mu) : 0)),
            _ => ((Func<double, double>)(mu => Math.Pow(mu, power)), (Func<Row, double, double>)((row, mu) => MinusHalfDeviance(row.Y, mu))),
        };
    }

    public override bool HasTrials => kernel.HasTrials;

    public override bool HasDispersion => kernel.HasDispersion;

    /// <summary>Whether it is Poisson with the log link, so that an offset is an exposure.</summary>
    public bool HasExposure => power == 1 && kernel.IsCanonical && !kernel.IsQuasi;

    public static PlainExponential Of(FamilyKernel kernel) => FamilyLaws.LinkOf(kernel) is not { } link
        ? kernel.LinkName switch
        {
            "identity" => new(kernel, eta => eta, _ => 1),
            "inverse" => new(kernel, eta => 1 / eta, eta => -1 / (eta * eta)),
            _ => new(kernel, Math.Exp, Math.Exp),
        }
        : new(kernel, link.Mean, link.Derivative);

    public override RowShare At(double[] x, Row row, IReadOnlyList<double> parameters)
    {
        double eta = Eta(x, row, parameters), mu = mean(eta), slope = derivative(eta);
        return OfOnePredictor(x, new(value(row, mu), (row.Y - (row.Trials * mu)) * slope / variance(mu), row.Trials * slope * slope / variance(mu)));
    }

    public override (double LogLikelihood, double Dispersion) Whole(double value, IReadOnlyList<Row> rows)
    {
        double Total(Func<Row, double> term) => rows.Sum(row => row.Weight * term(row));
        double n = Total(_ => 1), deviance = -2 * value;
        if (kernel.HasLikelihood && power == 2 && deviance > 0)
        {
            double shape = Math.Exp(Bisection.FindRoot(log => log - SpecialFunctions.DiGamma(Math.Exp(log)) - (deviance / (2 * n)), -50, 30, 1e-13, 200));
            return ((shape * value) + (n * ((shape * Math.Log(shape)) - shape - SpecialFunctions.GammaLn(shape))) - Total(row => Math.Log(row.Y)), 1 / shape);
        }

        return kernel switch
        {
            { HasTrials: true } => (value + Total(row => PlainBinomial.Constant(row, kernel.IsQuasi)), 1),
            { HasLikelihood: false } => (value, 1),
            ScalarDistribution own => (value + Total(row => own.LogDensity(row.Y, row.Y)), 1),
            _ when power == 0 => (-n / 2 * (Math.Log(Math.Tau * deviance / n) + 1), deviance / n),
            _ => (value + Total(row => (row.Y > 0 ? row.Y * Math.Log(row.Y) : 0) - row.Y - SpecialFunctions.GammaLn(row.Y + 1)), 1),
        };
    }

    /// <summary>A Poisson mean is cut at a million, so that the count fits an integer.</summary>
    public override double Draw(double[] x, Row row, IReadOnlyList<double> parameters, Random random)
    {
        double mu = mean(Eta(x, row, parameters)), dispersion = parameters.Count > x.Length ? parameters[^1] : 0.5;
        return power switch
        {
            _ when !(dispersion > 0 && double.IsFinite(mu)) || (power != 0 && mu < 0) || (HasTrials && mu > 1) => double.NaN,
            _ when HasTrials => Distributions.Binomial.Sample(random, mu, (int)row.Trials),
            0 => Distributions.Normal.Sample(random, mu, Math.Sqrt(dispersion)),
            1 => Distributions.Poisson.Sample(random, Math.Clamp(mu, double.Epsilon, 1e6)),
            2 => Distributions.Gamma.Sample(random, 1 / dispersion, 1 / (dispersion * mu)) is > 1e-100 and var amount ? amount : double.NaN,
            _ => throw new BadInputException($"Responses cannot be simulated for the {kernel.Description} family, so this law does not apply to it."),
        };
    }

    private double MinusHalfDeviance(double y, double mu) => power switch
    {
        0 => -(y - mu) * (y - mu) / 2,
        _ when !(mu > 0) => double.NaN,
        1 => (y > 0 ? y * Math.Log(mu / y) : 0) + y - mu,
        2 => Math.Log(y / mu) + 1 - (y / mu),
        _ => (y * Math.Pow(mu, 1 - power) / (1 - power)) - (Math.Pow(mu, 2 - power) / (2 - power)) - (Math.Pow(y, 2 - power) / ((1 - power) * (2 - power))),
    };
}
