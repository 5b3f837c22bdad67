using System.CommandLine;
using ProbitFunctional.Cli.Streams;
using ProbitFunctional.Cli.Usage;
using ProbitFunctional.Data;
using ProbitFunctional.Formulas;

namespace ProbitFunctional.Cli.Models;

/// <summary>The options that say what the model is, for a fit and for a posterior.</summary>
internal sealed class ModelArguments
{
    private readonly ValueOption formula = new("--formula", "F", "The model, as in R: \"y ~ a + log(b) + factor(c) * d\". Required.");
    private readonly ChoiceOption family = new("--family", "The response and its link", ResponseFamily.Names);
    private readonly ValueOption link = new("--link", "NAME", "For poisson, gaussian, gamma and tweedie: identity, log or inverse. Default: identity for gaussian, and otherwise log.");
    private readonly ValueOption levels = new("--levels", "A,B,...", "An ordered response's levels from lowest to highest, or a multinomial one's with the base first.");
    private readonly ValueOption weights = new("--weights", "COLUMN", "Frequency weights: each row counts that many times.");
    private readonly ValueOption trials = new("--trials", "COLUMN", "Binomial trials; the response is then the number of successes.");
    private readonly Flag quasi = new("--quasi", "Estimate a dispersion, and accept amounts for poisson and fractions for the binomial families.");
    private readonly ValueOption samplingWeights = new("--sampling-weights", "COLUMN", "Survey weights, with design-based standard errors.");
    private readonly RepeatedOption reference = new("--reference", "COLUMN=LEVEL", "A category's reference level; once for each column. Default: the first.");

    public Option[] Options => [formula, family, link, levels, weights, trials, reference];

    /// <summary>The options that leave the model without a likelihood.</summary>
    public Option[] FitOptions => [quasi, samplingWeights];

    public ModelRecipe Read(ParseResult parsed, string? cluster = null)
    {
        string text = formula.Text(parsed) ?? throw new BadInputException("--formula is missing. Name the response and the columns, as in --formula \"y ~ a + b\".");
        ResponseFamily chosen = Family(parsed);
        var options = new FormulaOptions
        {
            Weights = weights.Text(parsed),
            SamplingWeights = samplingWeights.Text(parsed),
            Trials = trials.Text(parsed),
            Cluster = cluster,
            Levels = levels.Text(parsed) is { } list ? CommaList.TryParse(list) ?? throw levels.Refusal(parsed, $"levels between commas, as in --levels Low,High. {CommaList.Advice}") : null,
            ReferenceLevels = References(parsed),
        };
        FormulaModel.Check(chosen.Kernel, options);
        return new(Formula.Parse(text), chosen, options);
    }

    private ResponseFamily Family(ParseResult parsed)
    {
        string? linkName = link.Text(parsed)?.ToLowerInvariant();
        return linkName is not null && !ResponseFamily.LinkNames.Contains(linkName)
            ? throw link.Refusal(parsed, "identity, log or inverse")
            : ResponseFamily.Named(family.Text(parsed)?.ToLowerInvariant() ?? ResponseFamily.Names[0], linkName, quasi.IsGiven(parsed)) ?? throw family.Refusal(parsed);
    }

    private Dictionary<string, string>? References(ParseResult parsed)
    {
        if (reference.Texts(parsed) is not { } pairs)
        {
            return null;
        }

        Dictionary<string, string> references = [];
        foreach (string pair in pairs)
        {
            if (pair.Split('=', 2) is not [{ Length: > 0 } column, var level])
            {
                throw new BadInputException($"--reference is {SafeText.Quote(pair)}, but it must be COLUMN=LEVEL, as in --reference region=West.");
            }

            if (!references.TryAdd(column, level))
            {
                throw new BadInputException($"--reference names {SafeText.Quote(column)} twice. Give it one level.");
            }
        }

        return references;
    }
}

/// <summary>A model, short of its rows.</summary>
internal sealed record ModelRecipe(Formula Formula, ResponseFamily Family, FormulaOptions Options)
{
    /// <summary>Reads only the columns that the model uses. The table does not outlive the call.</summary>
    public Model Build(DataSource data, Terminal terminal) =>
        data.Load(FormulaModel.ColumnsToRead(Formula, Options), terminal, table => FormulaModel.Create(Formula, table, Family, Options));
}
