using ProbitFunctional.Formulas;

namespace ProbitFunctional;

/// <summary>What a report answers besides what it always shows.</summary>
public sealed record ReportOptions
{
    /// <summary>The values for a table of predictive margins. The curve runs along the first numeric column, with a line for each combination of the others.</summary>
    public IReadOnlyList<At>? At { get; init; }

    /// <summary>The probabilities for a table of effective doses, such as 0.5 and 0.9. The curve runs along the dose, and marks them.</summary>
    public IReadOnlyList<double>? Doses { get; init; }

    internal Questions For(Model model) => new(model, At, Doses);
}
