namespace ProbitFunctional;

/// <summary>How to read the rows on which a model is scored.</summary>
public sealed record EvaluateOptions
{
    /// <summary>The column of weights. By default it is the one that the model was fitted with, if the rows have it.</summary>
    public string? Weights { get; init; }

    /// <summary>The column of binomial trials. By default it is the one that the model was fitted with, if the rows have it.</summary>
    public string? Trials { get; init; }

    /// <summary>Stops the scoring, with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }
}
