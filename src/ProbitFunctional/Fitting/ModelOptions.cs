namespace ProbitFunctional;

/// <summary>What a model made from arrays may have beside x and y. Each list is copied when the model is made.</summary>
public sealed record ModelOptions
{
    /// <summary>Whether to put a column of ones before those of x. The default is true.</summary>
    public bool Intercept { get; init; } = true;

    /// <summary>A name for each column of x. The default is x1, x2 and so on.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    /// <summary>How many observations each row stands for. A row of weight zero is the same as no row.</summary>
    public IReadOnlyList<double>? Weights { get; init; }

    /// <summary>In place of <see cref="Weights"/>: how many of a population each row stands for. Errors are then design-based.</summary>
    public IReadOnlyList<double>? SamplingWeights { get; init; }

    /// <summary>Each row's number of trials, of which y counts the successes.</summary>
    public IReadOnlyList<double>? Trials { get; init; }

    /// <summary>A known term of each row's linear predictor, such as the log of its exposure.</summary>
    public IReadOnlyList<double>? Offset { get; init; }

    /// <summary>A label for each row's cluster, for <see cref="StandardErrors.Clustered"/>.</summary>
    public IReadOnlyList<int>? Clusters { get; init; }

    /// <summary>Where the model keeps its rows.</summary>
    public Storage Storage { get; init; }
}
