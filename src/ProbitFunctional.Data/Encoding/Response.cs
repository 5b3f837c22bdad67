using ProbitFunctional.Data;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>
/// The left side of a formula: numbers in the family's range, levels, two levels of which the second is the success, or
/// successes among trials. The trials are a column, the sum of cbind(), or the weights of a proportion.
/// </summary>
internal sealed class Response
{
    private readonly Variable? failures;

    /// <summary>The outcome of each level, if the response is a category.</summary>
    private readonly double[] outcomes = [];

    public Response(Node node, FamilyKernel family, FormulaOptions options, LevelSurvey survey)
    {
        Family = family;
        Table table = survey.Filter.Table;
        Label = node.ToString();
        Trials = options.Trials is null ? null : Variable.OfColumn(options.Trials);
        Variable[] parts = [.. Parts(node).Select(part => new Variable(part, survey.Binder))];
        if (family is Categorical categorical)
        {
            Variable = ResponseLevels.Resolve(node, survey);
            int[] order = ResponseLevels.Order(Label, Variable, categorical, options, survey);
            outcomes = [.. Enumerable.Range(0, order.Length).Select(level => (double)Array.IndexOf(order, level))];
            Family = categorical.WithLevels([.. order.Select(level => Variable.Category!.Names[level])]);
            return;
        }

        if (!family.HasTrials || Trials is not null || parts.Length > 1)
        {
            Array.ForEach(parts, part => RequireCounts(part, table));
            (Variable, failures) = (parts[0], parts.ElementAtOrDefault(1));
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
        else if (options.Weights is not null && !family.IsQuasi && survey.Filter.Ask(new IsBinary(Variable)).Contains(false))
        {
            (Trials, IsProportion) = (Variable.OfColumn(options.Weights), true);
        }
    }

    /// <summary>The response of new rows, for a model that was fitted to levels.</summary>
    /// <param name="node">The response.</param>
    /// <param name="family">The family.</param>
    /// <param name="known">The levels that the model knows, in its order. If a binary model knows only one, the rows may have one other.</param>
    /// <param name="success">The success of a binary model.</param>
    /// <param name="survey">The new rows.</param>
    public Response(Node node, FamilyKernel family, Category known, string? success, LevelSurvey survey)
    {
        (Family, Label, SuccessLevel) = (family, node.ToString(), success);
        Variable = ResponseLevels.Resolve(new Variable(node, survey.Binder).Source, survey);
        string[] found = Variable.Category!.Names, strays = [.. found.Where(level => known.Find(level) < 0)];
        if (strays.Length > (known.Count == 1 && known.Kind != LevelKind.Logical ? 1 : 0) && !(known.Kind == LevelKind.Logical && new Category(known.Kind, found).IsConsistent))
        {
            throw new BadInputException(
                $"{survey.Filter.Table.Name}: the response {SafeText.Name(Label)} has {NameAdvice.List(strays)}, which the model was not fitted to. {LevelSurvey.Advice(strays[0], known)} Correct it, or leave it empty.");
        }

        outcomes = Array.ConvertAll(found, double (level) => success is null ? known.Find(level) : new Category(known.Kind, [success]).Find(level) + 1);
    }

    public string Label { get; }

    /// <summary>The family, with the response's levels if it needs them.</summary>
    public FamilyKernel Family { get; }

    /// <summary>The values; in cbind(), the successes.</summary>
    public Variable Variable { get; }

    /// <summary>The column of trials, if there is one.</summary>
    public Variable? Trials { get; }

    public bool HasTrials => Trials is not null || failures is not null;

    /// <summary>Whether the values are shares of the weights, which are then trials and no frequencies.</summary>
    public bool IsProportion { get; }

    /// <summary>Null if the response is numbers.</summary>
    public string? SuccessLevel { get; }

    /// <summary>The two arguments of cbind(), or else the response itself.</summary>
    public static Node[] Parts(Node node) => node.Bare.Calls("cbind") ? [.. node.Bare.Children.Select(child => child.Bare)] : [node];

    /// <summary>Writes the response, and the trials if it has any, and checks them.</summary>
    public void Fill(Frame frame, Span<double> response, Span<double> trials)
    {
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
        if (HasTrials)
        {
            FillTrials(frame, response, trials);
        }
        else if (!response.ContainsAnyExcept(0.0, 1.0) && (Family.Problem(0, 1) ?? Family.Problem(1, 1)) is null)
        {
            return;
        }

        for (int i = 0; i < response.Length; i++)
        {
            double total = HasTrials ? trials[i] : 1;
            if (Family.Problem(response[i], total) is not null)
            {
                response[i] = Family.IsDiscrete ? WholeCounts.Round(response[i], total) : response[i];
                if (Family.Problem(response[i], total) is { } problem)
                {
                    throw OutOfRange(frame, i, total, problem);
                }
            }
        }
    }

    private static void RequireCounts(Variable variable, Table table)
    {
        if (variable.IsDeclaredCategory)
        {
            throw new BadInputException($"The response {SafeText.Name(variable.Label)} is a category, but this model needs numbers. Use the column itself.");
        }

        LevelSurvey.RequireNumbers(table, variable);
    }

    private void FillTrials(Frame frame, Span<double> response, Span<double> trials)
    {
        Variable source = failures ?? Trials!;
        frame.CopyValues(source, trials);
        for (int i = 0; i < trials.Length; i++)
        {
            double count = WholeCounts.Round(trials[i], failures is null ? 1 : response[i] + trials[i]);
            if (!Counts.IsCount(count))
            {
                string role = failures is not null ? "failures are" : IsProportion ? "the weights of a proportion are its trials, so they are" : "trials are";
                throw new BadInputException(
                    $"{frame.Place(i)}: {SafeText.Name(source.Label)} is {NumberText.Name(trials[i])}, but {role} a whole number, 0 or more. Correct it.");
            }

            response[i] *= IsProportion ? count : 1;
            trials[i] = failures is null ? count : count + Math.Max(0, Family.IsQuasi ? response[i] : Math.Round(response[i]));
        }
    }

    private BadInputException OutOfRange(Frame frame, int row, double total, string problem)
    {
        string name = SafeText.Name(Variable.Label);
        double value = frame.Values(Variable)[row];
        string context = Trials is null ? "" : $" and {SafeText.Name(Trials.Label)} is {NumberText.Name(total)}";
        string fault = IsProportion ? "a binomial response with weights is 0 or 1, or a proportion from 0 to 1 that gives a whole number of successes. "
                + "For counts of successes, give the trials in place of the weights; for a rounded proportion, give the counts"
            : failures is not null ? "successes are a whole number, 0 or more. Correct it"
            : problem;
        string advice = !Family.HasTrials || Family.IsQuasi || IsProportion || failures is not null ? ""
            : value is > 0 and < 1 ? " If it is a proportion, give its trials as the weights."
            : Trials is null ? $" If it has just two values, write factor({name})."
            : "";
        advice += Family.IsQuasi || Family.AsQuasi().Problem(value, total) is not null ? "" : $" To model its mean alone, use {Setting.Name("ResponseFamily.Quasi")}.";
        return new($"{frame.Place(row)}: {name} is {NumberText.Name(value)}{context}, but {fault}.{advice}");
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

    private sealed record IsBinary(Variable Variable) : Query<RowFilter, bool>
    {
        public override bool Of(RowFilter piece) => !piece.Frames().Any(frame => frame.Values(Variable).AsSpan().ContainsAnyExcept(0.0, 1.0));
    }
}
