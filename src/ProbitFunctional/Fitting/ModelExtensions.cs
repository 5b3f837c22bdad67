using System.Collections.Immutable;
using MathNet.Numerics.LinearAlgebra;

namespace ProbitFunctional;

/// <summary>A model's likelihood and its pure steps, for a loop or a step of your own.</summary>
public static class ModelExtensions
{
    /// <summary>The same rows, with passes that use at most so many threads. No result depends on it.</summary>
    public static Model WithThreads(this Model model, [AtLeast(1)] int threads) => FSharp.Model.withThreads(threads, Given(model));

    /// <summary>The log-likelihood at these coefficients.</summary>
    public static double LogLikelihood(this Model model, IEnumerable<double> coefficients) =>
        FSharp.Model.logLikelihood(Given(model), Given(coefficients));

    /// <summary>The gradient of the log-likelihood at these coefficients.</summary>
    public static ImmutableArray<double> Score(this Model model, IEnumerable<double> coefficients) =>
        FSharp.Model.score(Given(model), Given(coefficients));

    /// <summary>The expected information at these coefficients, as a new matrix.</summary>
    public static Matrix<double> Information(this Model model, IEnumerable<double> coefficients) =>
        FSharp.Model.information(Given(model), Given(coefficients));

    /// <summary>Iteration 0: at these coefficients, or else with the slopes at zero, and an intercept that suits the family and the offset.</summary>
    public static FitState Start(this Model model, IEnumerable<double>? coefficients = null) => Estimation.start(Given(model), coefficients);

    /// <summary>The state after one step of a method. The state given does not change.</summary>
    public static FitState Step(this Model model, FitState state, Method method = Method.Auto) =>
        Estimation.stepOf(method).Invoke(Given(model)).Invoke(Given(state));

    /// <summary>The next state, at exactly these coefficients. A step of your own ends with this.</summary>
    public static FitState MoveTo(this Model model, FitState state, IEnumerable<double> coefficients) =>
        FSharp.Fit.moveTo(Given(coefficients), Given(model), Given(state));
}
