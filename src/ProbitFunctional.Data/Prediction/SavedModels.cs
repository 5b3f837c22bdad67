using System.Collections.Immutable;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>From a result to its saved form, and from that form back to a coding.</summary>
internal static class SavedModels
{
    // The words of the file and of the command for the enumerations, each in the order of their numbers.
    public static readonly ImmutableArray<string> Families = ["probit", "logit", "cloglog", "poisson"];
    public static readonly ImmutableArray<string> Statuses = ["not-converged", "converged", "separated"];
    public static readonly ImmutableArray<string> LevelKinds = ["text", "number", "logical"];

    public static SavedModel Of(Fit fit)
    {
        Estimability aliases = DeltaMethod.estimability(fit.Model);
        return Describe(fit.Model, fit.Status, fit.Message, fit.Warnings, fit.Level) with
        {
            Fit = new(DeltaMethod.position(fit), fit.CovarianceRoot, aliases.Directions, aliases.Sizes),
        };
    }

    public static SavedModel Of(Sample sample) =>
        Describe(sample.Posterior.Model, sample.Status, sample.Message, sample.Warnings, sample.Level) with { Posterior = new(PosteriorEffects.draws(sample)) };

    public static Coding CodingOf(Model model) => (model.Provenance.Encoding as FormulaRows)?.Coding ?? Coding.OfColumns(
        model.HasIntercept,
        model.Names.Take(model.Design.Columns).Skip(model.HasIntercept ? 1 : 0),
        model.Design.Layout.Extras.HasFlag(RowExtras.Offset) ? SavedModel.OffsetColumn : null);

    public static Coding CodingOf(SavedModel model)
    {
        if (model.Formula is not { } saved)
        {
            bool hasIntercept = model.Arrays!.Intercept;
            return Coding.OfColumns(hasIntercept, model.Names.Skip(hasIntercept ? 1 : 0), model.Arrays.Offset ? SavedModel.OffsetColumn : null);
        }

        ExpandedTerms expanded = Formula.ParseSaved(saved.Text).Expand(saved.DotColumns);
        var binder = new Binder((saved.Learned ?? []).DistinctBy(call => call.Call).ToDictionary(call => call.Call, call => call.Values));
        var categories = new Dictionary<string, Category>();
        foreach (SavedCategory category in saved.Categories)
        {
            categories[category.Variable] = new((LevelKind)LevelKinds.IndexOf(category.Kind), category.Levels);
        }

        Variable[] variables = [.. expanded.Variables.Select(node => new Variable(node, binder, categories.GetValueOrDefault(node.ToString())))];
        SavedModelChecks.Require(Array.TrueForAll(variables, variable => variable.Category is not null || !variable.IsDeclaredCategory), "a category has no levels");
        var coding = new Coding(expanded, variables, binder);
        SavedModelChecks.Require(categories.Values.All(category => category.IsConsistent), "a category's levels repeat or do not suit its kind");
        SavedModelChecks.Require(coding.Names.SequenceEqual(model.Names), "its names do not follow from its formula and levels");
        return coding;
    }

    private static SavedModel Describe(Model model, Status status, string message, IEnumerable<Warning> warnings, double level)
    {
        var rows = model.Provenance.Encoding as FormulaRows;
        return new()
        {
            Format = SavedModel.FormatName,
            Version = rows is null || SavedFormulas.SuitsVersionOne(rows.Formula.Syntax) ? 1 : 2,
            Family = Families.Contains(model.Design.Family.Name) && model.Family != Family.Custom
                ? model.Design.Family.Name
                : throw new BadInputException($"A {model.Design.Family.Description} model cannot be saved or used to predict."),
            Status = Statuses[(int)status],
            Message = message,
            Warnings = [.. warnings.Select(warning => new SavedWarning(warning.Code, warning.Message))],
            Level = level,
            SuccessLevel = model.SuccessLevel,
            Names = [.. model.Names],
            Formula = rows is null ? null : SavedFormulas.Of(rows),
            Arrays = rows is null ? new(model.HasIntercept, model.Design.Layout.Extras.HasFlag(RowExtras.Offset)) : null,
        };
    }
}
