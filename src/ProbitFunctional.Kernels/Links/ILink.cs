using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>One of a trial's two outcomes, with probability P(η).</summary>
internal struct Outcome<T>
{
    /// <summary>log P.</summary>
    public T Log;

    /// <summary>The size of the derivative of log P.</summary>
    public T Score;

    /// <summary>Minus the second derivative of log P, over <see cref="Score"/>. It stays finite where both underflow.</summary>
    public T CurvatureRatio;
}

/// <summary>The outcome that a trial had, whose probability is exp(<see cref="Exponent"/>) × <see cref="Factor"/>.</summary>
internal struct Trial<T>
{
    public T Exponent;

    /// <summary>Far from underflow, so that many rows can share one logarithm.</summary>
    public T Factor;

    /// <inheritdoc cref="Outcome{T}.Score"/>
    public T Score;

    /// <inheritdoc cref="Outcome{T}.CurvatureRatio"/>
    public T CurvatureRatio;

    /// <summary>The expected information.</summary>
    public T Weight;
}

/// <summary>A link for a probability. It gives both outcomes, so that nobody subtracts a probability from 1.</summary>
internal interface ILink
{
    static abstract string Name { get; }

    static abstract string Title { get; }

    /// <summary>Whether it is the logit, whose coefficients are log odds ratios.</summary>
    static virtual bool IsCanonical => false;

    /// <summary>P and its derivative at η = 0.</summary>
    static abstract (double Mean, double Derivative) AtZero { get; }

    /// <summary>The largest score of one outcome, up to where the other's terms underflow.</summary>
    static abstract double LargestScore { get; }

    /// <summary>Whether <see cref="Factor"/> and <see cref="Trial"/> are of any use.</summary>
    static virtual bool HasFactors => false;

    static abstract void At<T>(T eta, out Outcome<T> success, out Outcome<T> failure)
        where T : struct, ILanes<T>;

    /// <summary>For a row with so many successes and failures.</summary>
    static abstract ThirdDerivativeBound ThirdDerivative(double successes, double failures);

    /// <summary>The η of a probability.</summary>
    static abstract double Link(double mean);

    /// <summary>As <see cref="FamilyKernel.MeanAt"/>.</summary>
    static abstract double MeanAt(double eta);

    /// <summary>As <see cref="FamilyKernel.Means"/>.</summary>
    static abstract void Means(ReadOnlySpan<double> eta, Span<double> mean, Span<double> derivative, Span<double> second);

    /// <summary>
    /// For a symmetric link: P(margin) as exp(exponent) × the factor returned, so that many rows share one logarithm.
    /// The factor is zero where it would lose digits.
    /// </summary>
    static virtual T Factor<T>(T margin, out T exponent)
        where T : struct, ILanes<T> => exponent = 0.0;

    /// <summary>For a symmetric link: a success at η = margin, or a failure at −margin.</summary>
    static virtual Trial<T> Trial<T>(T margin)
        where T : struct, ILanes<T> => default;
}

/// <summary>A link for which a failure at η is a success at −η.</summary>
internal interface ISymmetricLink : ILink
{
    /// <summary>The success alone, which may be quicker.</summary>
    static abstract Outcome<T> Success<T>(T eta)
        where T : struct, ILanes<T>;
}

/// <summary>The two outcomes' scores are μ′/μ and μ′/(1 − μ), so μ follows from them without a logarithm.</summary>
internal readonly struct SuccessProbability<TLink> : IInverseLink
    where TLink : struct, ILink
{
    [MethodImpl(Compile.Inline)]
    public static T Mean<T>(T eta, out T derivative, out T second)
        where T : struct, ILanes<T>
    {
        TLink.At(eta, out Outcome<T> success, out Outcome<T> failure);
        T mean = T.IfEqual(success.Score, 0.0, 1.0, failure.Score / (success.Score + failure.Score));
        derivative = mean * success.Score;
        second = derivative * (success.Score - success.CurvatureRatio);
        return mean;
    }
}

/// <summary>For links that are symmetric about zero, and are computed at |η|.</summary>
internal static class Symmetric<T>
    where T : struct, ILanes<T>
{
    [MethodImpl(Compile.Inline)]
    public static Outcome<T> BySign(T eta, Outcome<T> ifNegative, Outcome<T> otherwise)
    {
        Outcome<T> outcome;
        outcome.Log = T.IfLess(eta, 0.0, ifNegative.Log, otherwise.Log);
        outcome.Score = T.IfLess(eta, 0.0, ifNegative.Score, otherwise.Score);
        outcome.CurvatureRatio = T.IfLess(eta, 0.0, ifNegative.CurvatureRatio, otherwise.CurvatureRatio);
        return outcome;
    }
}
