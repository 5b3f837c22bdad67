using System.Text.Json.Serialization;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>All that prediction needs, laid out as its file is. Fields may be added; none may change its meaning.</summary>
internal sealed record SavedModel
{
    public const string FormatName = "probit-functional-model";
    public const int CurrentVersion = 2;

    /// <summary>The column from which a model made from arrays takes its offset.</summary>
    public const string OffsetColumn = "(offset)";

    public required string Format { get; init; }

    /// <summary>A newer version is refused as it is read, before a field that this release would misread.</summary>
    [JsonConverter(typeof(VersionConverter))]
    public required int Version { get; init; }

    public string? Checksum { get; init; }

    public required string Family { get; init; }

    /// <summary>The link, where the family's name leaves it open.</summary>
    public string? Link { get; init; }

    public bool? Quasi { get; init; }

    /// <summary>The levels of an ordered or multinomial response, in the model's order.</summary>
    public string[]? Levels { get; init; }

    /// <summary>A family that runs a user's code. Such a model predicts, but has no file.</summary>
    [JsonIgnore]
    public FamilyKernel? UsersFamily { get; init; }

    public required string Status { get; init; }

    public required string Message { get; init; }

    public required SavedWarning[] Warnings { get; init; }

    public required double Level { get; init; }

    public string? SuccessLevel { get; init; }

    public required string[] Names { get; init; }

    /// <summary>How the columns are made, for a model with a formula.</summary>
    public SavedFormula? Formula { get; init; }

    /// <summary>How the columns are made, for a model made from arrays.</summary>
    public SavedArrays? Arrays { get; init; }

    public SavedFit? Fit { get; init; }

    public SavedPosterior? Posterior { get; init; }
}

internal sealed record SavedWarning(string Code, string Message);

internal sealed record SavedFormula(string Text, string[] DotColumns, SavedCategory[] Categories)
{
    /// <summary>What scale(), poly() and their kin took from the fitted rows.</summary>
    public SavedCall[]? Learned { get; init; }

    /// <summary>The column of trials. Like the next two, it serves only to judge the model on new outcomes.</summary>
    public string? Trials { get; init; }

    /// <summary>The column of weights.</summary>
    public string? Weights { get; init; }

    /// <summary>The levels of a categorical response.</summary>
    public SavedCategory? Response { get; init; }
}

internal sealed record SavedCall(string Call, double[] Values);

internal sealed record SavedCategory(string Variable, string Kind, string[] Levels);

internal sealed record SavedArrays(bool Intercept, bool Offset)
{
    /// <summary>The columns but the intercept, where the parameters' names are not just theirs.</summary>
    public string[]? Columns { get; init; }
}

/// <param name="Estimates">Zero for an aliased column.</param>
/// <param name="CovarianceRoot">The rows of F, where the covariance is F′F.</param>
/// <param name="Aliases">For each aliased column, a direction n with Xn = 0.</param>
/// <param name="ColumnSizes">Each column's root mean square.</param>
internal sealed record SavedFit(double[] Estimates, double[][] CovarianceRoot, double[][] Aliases, double[] ColumnSizes)
{
    /// <summary>Those of the t intervals; null for z.</summary>
    public double? DegreesOfFreedom { get; init; }

    public double? Dispersion { get; init; }
}

internal sealed record SavedPosterior(double[][] Draws);

[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Metadata,
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    AllowDuplicateProperties = false,
    Converters = [typeof(NumbersConverter)])]
[JsonSerializable(typeof(SavedModel))]
internal sealed partial class SavedModelJson : JsonSerializerContext;
