namespace ProbitFunctional;

/// <summary>What a model takes from a table besides its formula. A <c>.</c> leaves out the columns named here.</summary>
public sealed record FormulaOptions
{
    /// <summary>The column of frequency weights. A row counts that many times, so a row of weight zero is no row.</summary>
    public string? Weights { get; init; }

    /// <summary>
    /// The column of sampling weights, in place of <see cref="Weights"/>: how many of a population each row stands for.
    /// Errors are then design-based, and there is no likelihood.
    /// </summary>
    public string? SamplingWeights { get; init; }

    /// <summary>The levels of an ordered response from lowest to highest, or those of a multinomial one with the base first.</summary>
    public IReadOnlyList<string>? Levels { get; init; }

    /// <summary>The column of binomial trials. The response is then the number of successes.</summary>
    public string? Trials { get; init; }

    /// <summary>The column that groups the rows for clustered standard errors.</summary>
    public string? Cluster { get; init; }

    /// <summary>The reference level of categories, by column name. Without an entry, it is the first level.</summary>
    public IReadOnlyDictionary<string, string>? ReferenceLevels { get; init; }

    /// <summary>Where the model keeps its rows.</summary>
    public Storage Storage { get; init; }
}
