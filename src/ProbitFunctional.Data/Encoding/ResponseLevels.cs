using ProbitFunctional.Data;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>Puts the levels of an ordered or multinomial response in order.</summary>
internal static class ResponseLevels
{
    /// <summary>The response as a category, whether its column holds text or numbers.</summary>
    public static Variable Resolve(Node node, LevelSurvey survey)
    {
        // The base level is shown with the result, and an ordered family uses the declared order, so that needs no warning.
        int known = survey.Warnings.Count;
        Variable variable = survey.Resolve(node);
        survey.Warnings.RemoveAll(warning => survey.Warnings.IndexOf(warning) >= known && warning.Code == "level-order");
        return variable.Category is null ? survey.Resolve(Formula.Parse($"factor({node}) ~ 1").Syntax.Response) : variable;
    }

    /// <summary>The category's levels, by their places in it, in the model's order.</summary>
    public static int[] Order(string label, Variable variable, Categorical family, FormulaOptions options, LevelSurvey survey)
    {
        Category category = variable.Category!;
        Table table = survey.Filter.Table;
        string subject = $"{table.Name}: the response {SafeText.Name(label)}", setting = Setting.Name("FormulaOptions.Levels");
        if (category.Count is < 2 or > Categorical.MostLevels)
        {
            throw new BadInputException(category.Count < 2
                ? $"{subject} has only the level {NameAdvice.List(category.Names)} in the rows that the model uses, and it needs two or more. Check the column."
                : $"{subject} has {FormulaLimits.Show(category.Count)} levels, and the limit is {Categorical.MostLevels}. Group its values, or choose a family for numbers.");
        }

        bool hasReference = variable.Reference is not null || options.ReferenceLevels?.ContainsKey(variable.PlainColumn ?? variable.Label) == true;
        if (hasReference && (family.IsOrdered || options.Levels is not null))
        {
            throw new BadInputException($"{subject} takes its order from {setting}, so it has no reference level. Leave that out.");
        }

        IReadOnlyList<string>? listed = options.Levels;
        if (listed is null && family.IsOrdered && variable.DeclaredLevels is null && variable.PlainColumn is { } name && table.Column(name).DeclaredLevels is [_, ..] declared)
        {
            listed = declared;
        }

        if (listed is null)
        {
            return !family.IsOrdered || category.Kind != LevelKind.Text || variable.DeclaredLevels is not null || (variable.PlainColumn is null && variable.Labels is not null)
                ? [.. Enumerable.Range(0, category.Count)]
                : throw new BadInputException($"{subject} is text ({NameAdvice.List(category.Names)}), which does not say how its levels are ordered. List them from lowest to highest with {setting}.");
        }

        int[] places = [.. listed.Select(level => category.Find(Words.Compose(level)))], order = [.. places.Where(place => place >= 0)];
        if (category.Names.Where((_, place) => order.Count(other => other == place) != 1).ToArray() is [_, ..] stray)
        {
            throw new BadInputException($"{subject} has {NameAdvice.List(stray)}, which {setting} must list once. Its levels are {NameAdvice.List(category.Names)}.");
        }

        if (listed.Where((_, k) => places[k] < 0).ToArray() is [_, ..] empty)
        {
            survey.Warnings.Add(Warning.Create(
                "empty-level",
                $"No row that the model uses has {SafeText.Name(label)} = {NameAdvice.List(empty)}, so the model leaves that out, and never predicts it. Check the spelling."));
        }

        return order;
    }
}
