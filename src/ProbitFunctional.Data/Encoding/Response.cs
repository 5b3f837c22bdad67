using ProbitFunctional.Data;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>The left side of a formula: numbers in the family's range, or two levels of which the second is the success.</summary>
internal sealed class Response
{
    private readonly Family family;
    private readonly Variable? trials;

    /// <summary>The outcome of each level, if the response is a category.</summary>
    private readonly double[] outcomes = [];

    public Response(Node node, Family family, Variable? trials, Table table, LevelSurvey survey)
    {
        this.family = family;
        this.trials = trials;
        if (family == Family.Poisson || trials is not null)
        {
            Variable = Counts(new(node), table);
            return;
        }

        Variable = survey.Resolve(node);
        if (Variable.Category is { Count: 2 } pair)
        {
            (outcomes, SuccessLevel) = ([0, 1], pair.Names[1]);
        }
        else if (Variable.Category is { Count: 1, Kind: LevelKind.Logical } constant && Variable.Reference is null)
        {
            // Yes is a success even where no row says no.
            string only = constant.Names[0];
            (outcomes, SuccessLevel) = (constant.Values, constant.Values[0] == 1 ? only : only.Length == "no".Length ? "yes" : "TRUE");
        }
        else if (Variable.Category is { } other)
        {
            throw NotTwoLevels(table, other);
        }
    }

    public Variable Variable { get; }

    /// <summary>Null if the response is numbers.</summary>
    public string? SuccessLevel { get; }

    /// <summary>Writes the response and the trials, and checks them.</summary>
    public void Fill(Frame frame, Tile tile)
    {
        Span<double> response = tile.Response;
        if (Variable.Category is not null)
        {
            ReadOnlySpan<int> levels = frame.Levels(Variable);
            for (int i = 0; i < levels.Length; i++)
            {
                response[i] = outcomes[levels[i]];
            }

            return;
        }

        frame.CopyValues(Variable, response);
        Span<double> totals = trials is null ? frame.Ones : tile.Trials;
        if (trials is not null)
        {
            frame.CopyValues(trials, totals);
        }

        for (int i = 0; i < response.Length; i++)
        {
            if (trials is not null && !Responses.isCount(totals[i]))
            {
                throw new BadInputException(
                    $"{frame.Place(i)}: {SafeText.Name(trials.Label)} is {NumberText.Name(totals[i])}, but trials are a whole number, 0 or more. Correct it.");
            }

            if (Responses.problem(family, response[i], totals[i]) is { } problem)
            {
                throw OutOfRange(frame.Place(i), response[i], totals[i], problem);
            }
        }
    }

    private static Variable Counts(Variable variable, Table table)
    {
        if (variable.IsDeclaredCategory)
        {
            throw new BadInputException($"The response {SafeText.Name(variable.Label)} is a category, but this model needs counts. Use the column itself.");
        }

        LevelSurvey.RequireNumbers(table, variable);
        return variable;
    }

    private BadInputException OutOfRange(string place, double response, double total, string problem)
    {
        string name = SafeText.Name(Variable.Label);
        string context = trials is null ? "" : $" and {SafeText.Name(trials.Label)} is {NumberText.Name(total)}";
        string advice = family == Family.Poisson || trials is not null ? "" : $" If it has just two values, write factor({name}).";
        return new($"{place}: {name} is {NumberText.Name(response)}{context}, but {problem}.{advice}");
    }

    private BadInputException NotTwoLevels(Table table, Category category)
    {
        string subject = $"{table.Name}: the response {SafeText.Name(Variable.Label)} has";
        string comparison = $"I({SafeText.Name(Variable.Source.ToString())} == "
            + $"{(category.Kind == LevelKind.Number ? category.Names[^1] : SafeText.Quote(category.Names[^1]))})";
        bool differInCase = category.Names.Distinct(StringComparer.OrdinalIgnoreCase).Count() < category.Count;
        return new(category.Count == 1
            ? $"{subject} only the level {NameAdvice.List(category.Names)} in the rows that the model uses, and it needs two. Check the column, or name the success, as in {comparison}."
            : $"{subject} {category.Count} levels ({NameAdvice.List(category.Names)}), and it needs two. "
                + (differInCase ? "Some differ only in letter case: spell them alike" : "Correct the stray ones") + $", or name the success, as in {comparison}.");
    }
}
