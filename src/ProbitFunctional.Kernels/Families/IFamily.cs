namespace ProbitFunctional.Kernels;

/// <summary>The families that the kernels know. The numbers are those of the public enumeration.</summary>
internal enum FamilyKind
{
    Probit = 0,
    Logit = 1,
    CLogLog = 2,
    Poisson = 3,
}

/// <summary>What rows add to a fit, as functions of their linear predictor η.</summary>
internal struct Terms<T>
{
    /// <summary>The log-likelihood, less a constant of the data.</summary>
    public T LogLikelihood;

    /// <summary>Its derivative by η.</summary>
    public T Slope;

    /// <summary>The mean of <see cref="Observed"/> over the responses.</summary>
    public T Expected;

    /// <summary>Minus its second derivative.</summary>
    public T Observed;

    /// <summary>The derivative of log <see cref="Expected"/>, which Firth's penalty needs.</summary>
    public T Tilt;
}

/// <summary>A response distribution with its link. A loop pays only for the terms that it reads.</summary>
internal interface IFamily<T>
    where T : struct, ILanes<T>
{
    /// <param name="eta">The linear predictor.</param>
    /// <param name="response">The successes, or the count.</param>
    /// <param name="companion">The failures; or the log of the count, and 0 for a count of 0.</param>
    static abstract Terms<T> At(T eta, T response, T companion);
}
