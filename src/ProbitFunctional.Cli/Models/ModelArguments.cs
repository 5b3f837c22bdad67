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
    private readonly ChoiceOption family = new("--family", "The response and its link", [.. SavedModels.Families]);
    private readonly ValueOption weights = new("--weights", "COLUMN", "Frequency weights: each row counts that many times.");
    private readonly ValueOption trials = new("--trials", "COLUMN", "Binomial trials; the response is then the number of successes.");
    private readonly RepeatedOption reference = new("--reference", "COLUMN=LEVEL", "A category's reference level; once for each column. Default: the first.");

    public Option[] Options => [formula, family, weights, trials, reference];

    public ModelRecipe Read(ParseResult parsed, string? cluster = null)
    {
        string text = formula.Text(parsed) ?? throw new BadInputException("--formula is missing. Name the response and the columns, as in --formula \"y ~ a + b\".");
        var chosen = (Family)family.Index(parsed);
        if (chosen == Family.Poisson && trials.IsGiven(parsed))
        {
            throw new BadInputException("--trials is for binomial counts, but the family is poisson. For an exposure, add offset(log(COLUMN)) to the formula.");
        }

        var options = new FormulaOptions { Weights = weights.Text(parsed), Trials = trials.Text(parsed), Cluster = cluster, ReferenceLevels = References(parsed) };
        return new(Formula.Parse(text), chosen, options);
    }

    private Dictionary<string, string>? References(ParseResult parsed)
    {
        if (reference.Texts(parsed) is not { } pairs)
        {
            return null;
        }

        Dictionary<string, string> levels = [];
        foreach (string pair in pairs)
        {
            if (pair.Split('=', 2) is not [{ Length: > 0 } column, var level])
            {
                throw new BadInputException($"--reference is {SafeText.Quote(pair)}, but it must be COLUMN=LEVEL, as in --reference region=West.");
            }

            if (!levels.TryAdd(column, level))
            {
                throw new BadInputException($"--reference names {SafeText.Quote(column)} twice. Give it one level.");
            }
        }

        return levels;
    }
}

/// <summary>A model, short of its rows.</summary>
internal sealed record ModelRecipe(Formula Formula, Family Family, FormulaOptions Options)
{
    /// <summary>Reads only the columns that the model uses. The table does not outlive the call.</summary>
    public Model Build(DataSource data, Terminal terminal) =>
        data.Load(FormulaModel.ColumnsToRead(Formula, Options), terminal, table => FormulaModel.Create(Formula, table, Family, Options));
}
