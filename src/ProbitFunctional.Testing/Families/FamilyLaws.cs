using FsCheck;
using FsCheck.Fluent;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Testing;

/// <summary>Laws of the families: that one of your own is consistent, and that the built-in ones meet where they should.</summary>
public static class FamilyLaws
{
    /// <summary>A central difference over 1e-5 of the scale is good to about 1e-9, and any slip in a formula is far above this.</summary>
    private const double Accuracy = 1e-6;

    /// <summary>
    /// For linear predictors in a range: your link undoes its mean, and each derivative that you gave is the numerical one.
    /// For a distribution of your own, the derivative of the log density is also (y − μ) / variance.
    /// </summary>
    /// <param name="family">A family with a link or a distribution of your own.</param>
    /// <param name="leastEta">The low end of the range.</param>
    /// <param name="greatestEta">The high end.</param>
    /// <param name="responses">Values in the support of a distribution of your own; with none, means serve.</param>
    public static Property DerivativesAreRight(ResponseFamily family, double leastEta, double greatestEta, params IReadOnlyList<double> responses)
    {
        ArgumentNullException.ThrowIfNull(family);
        ArgumentNullException.ThrowIfNull(responses);
        if (!(leastEta < greatestEta && double.IsFinite(greatestEta - leastEta)))
        {
            throw new ArgumentOutOfRangeException(nameof(greatestEta), greatestEta, "The range must be finite, with its low end first.");
        }

        ScalarLink link = LinkOf(family.Kernel) ?? throw new ArgumentException($"The {family} family has no functions of your own to check.", nameof(family));
        Gen<double> etas = Gen.Choose(0, 1000).Select(k => leastEta + ((greatestEta - leastEta) * k / 1000));
        return Prop.ForAll(Arb.From(etas), eta => Law.NoneOf(Faults(family.Kernel, link, eta, 1e-5 * (greatestEta - leastEta), responses.Count > 0 ? responses : [link.Mean(leastEta), link.Mean(greatestEta)])));
    }

    /// <summary>With two levels, the ordered and multinomial models have the estimates, errors and likelihood of the binary one.</summary>
    public static Property TwoLevelsAreBinary(Step step)
    {
        ArgumentNullException.ThrowIfNull(step);
        IEnumerable<FormattableString> Faults(Dataset binary, Family family)
        {
            // A cutpoint is minus the intercept, and comes last.
            Fit fit = EstimateFaults.Run(binary, step), other = EstimateFaults.Run(binary.As(ResponseFamily.Of(family), 2), step);
            bool isOrdered = family != Family.Multinomial;
            Coefficient[] matched = isOrdered ? [other.Coefficients[^1], .. other.Coefficients[..^1]] : [.. other.Coefficients];
            string how = $"as {other.Model}";
            return fit.Coefficients.SelectMany((own, j) => EstimateFaults
                .Differs(own.Name, how, own.Estimate, matched[j].Estimate * (isOrdered && j == 0 ? -1 : 1), own.StdError)
                .Concat(EstimateFaults.Differs("The standard error of " + own.Name, how, own.StdError, matched[j].StdError, 0)))
                .Concat(EstimateFaults.Differs("The log-likelihood", how, fit.LogLikelihood, other.LogLikelihood, 1));
        }

        return Law.ForAll(Datasets.Small(Family.Probit), data => Faults(data, Family.OrderedProbit))
            .And(Law.ForAll(Datasets.Small(Family.Logit), data => Faults(data, Family.OrderedLogit).Concat(Faults(data, Family.Multinomial))));
    }

    /// <summary>As θ grows, the negative binomial's log-likelihood tends to the Poisson's, and its maximum is never the lower.</summary>
    public static Property NegativeBinomialTendsToPoisson(Step step)
    {
        ArgumentNullException.ThrowIfNull(step);
        return Law.ForAll(Datasets.WithMaximum(Family.Poisson), data =>
        {
            Fit poisson = EstimateFaults.Run(data, step), mixed = EstimateFaults.Run(data.As(ResponseFamily.Of(Family.NegativeBinomial), 0), step);
            double At(double theta) => mixed.Model.LogLikelihood([.. poisson.State.Coefficients, theta]);
            return EstimateFaults.Differs("The Poisson log-likelihood", "at θ = 1e10", poisson.LogLikelihood, At(1e10), 1)
                .Concat(EstimateFaults.Differs("The Poisson log-likelihood", "at θ = ∞", poisson.LogLikelihood, At(double.PositiveInfinity), 1))
                .Concat(EstimateFaults.Differs("The greater maximum", "the negative binomial's is", Math.Max(poisson.LogLikelihood, mixed.LogLikelihood), mixed.LogLikelihood, 1));
        });
    }

    internal static ScalarLink? LinkOf(FamilyKernel kernel) => (kernel as Relinked)?.Scalar ?? (kernel as ScalarDistribution)?.Scalar;

    private static IEnumerable<FormattableString> Faults(FamilyKernel kernel, ScalarLink link, double eta, double h, IReadOnlyList<double> responses)
    {
        double mean = link.Mean(eta), change = Math.Abs(link.Derivative(eta)) * h;
        if ((Math.Abs(link.Link(mean) - eta) * Math.Abs(link.Derivative(eta))).Exceeds((Accuracy * 1e5 * change) + (1e-14 * Math.Abs(mean))))
        {
            yield return $"At η = {eta} the mean is {mean}, whose link is {link.Link(mean)}.";
        }

        List<(string Name, Func<double, double> Function, double At, double Step, double Given)> checks =
        [
            ("The mean's derivative at η", link.Mean, eta, h, link.Derivative(eta)),
            ("The mean's second derivative at η", link.Derivative, eta, h, link.Second(eta)),
        ];
        if (kernel is ScalarDistribution own)
        {
            checks.Add(("The variance's derivative at μ", own.Variance, mean, change, own.VarianceDerivative(mean)));
            checks.AddRange(responses.Select(y =>
                (FormattableString.Invariant($"For y = {y}, (y − μ) / variance at μ"), (Func<double, double>)(mu => own.LogDensity(y, mu)), mean, change, (y - mean) / own.Variance(mean))));
        }

        foreach ((string name, Func<double, double> function, double at, double step, double given) in checks)
        {
            // The difference between two step sizes bounds the error of the smaller.
            double Difference(double size) => (function(at + size) - function(at - size)) / (2 * size);
            double numerical = Difference(step), error = Math.Abs(numerical - Difference(2 * step)) + (1e-14 * (1e-3 + Math.Abs(function(at))) / step);
            if (Math.Abs(given - numerical).Exceeds((Accuracy * Math.Abs(numerical)) + error))
            {
                yield return $"{name} = {at} is given as {given}, but numerically it is {numerical}.";
            }
        }
    }
}
