using System.Text.Json.Serialization;
using ProbitFunctional.Kernels;

namespace ProbitFunctional;

/// <summary>One row's predicted mean, with its interval. The numbers are NaN where the row lacks a value.</summary>
[JsonConverter(typeof(ValueJsonConverter<Prediction>))]
public readonly record struct Prediction
{
    internal Prediction(Band? band, Warning? warning)
    {
        (Mean, Lower, Upper) = band ?? new(double.NaN, double.NaN, double.NaN);
        Probabilities = band?.Probabilities;
        Warning = warning;
    }

    /// <summary>The probability of a success in one trial, or the expected count or amount. NaN for a response with levels.</summary>
    public double Mean { get; }

    /// <summary>The lower end of the interval for the mean.</summary>
    public double Lower { get; }

    /// <summary>The upper end of the interval for the mean.</summary>
    public double Upper { get; }

    /// <summary>For an ordered or multinomial response, the probability of each level; otherwise, and where the row has no prediction, null.</summary>
    public IReadOnlyDictionary<string, double>? Probabilities { get; }

    /// <summary>
    /// Null, unless the numbers cannot be trusted or given. The code is <c>not-converged</c> or <c>separated</c> if the
    /// model was, and <c>not-estimable</c>, with NaN numbers, if the model's data do not determine this row's mean.
    /// </summary>
    public Warning? Warning { get; }
}
