using System.Collections.Immutable;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>From a result to its saved form, and from that form back to a coding.</summary>
internal static class SavedModels
{
    // The words of the file and of the command for the enumerations, each in the order of their numbers.
    public static readonly ImmutableArray<string> Statuses = ["not-converged", "converged", "separated"];
    public static readonly ImmutableArray<string> LevelKinds = ["text", "number", "logical"];

    /// <summary>The families that a reader of version 1 knows.</summary>
    private static readonly ImmutableArray<string> FirstFamilies = ["probit", "logit", "cloglog", "poisson"];

    public static SavedModel Of(Fit fit)
    {
        Estimability aliases = DeltaMethod.estimability(fit.Model);
        SavedModel model = Describe(fit.Model, fit.Status, fit.Message, fit.Warnings, fit.Level);
        double? freedom = double.IsPositiveInfinity(fit.DegreesOfFreedom) ? null : fit.DegreesOfFreedom > 0 ? fit.DegreesOfFreedom : 0;
        return model with
        {
            Version = freedom is null ? model.Version : 2,
            Fit = new(DeltaMethod.reported(fit), fit.CovarianceRoot, aliases.Directions, aliases.Sizes)
            {
                DegreesOfFreedom = freedom,
                Dispersion = fit.Model.Design.Family.HasDispersion && double.IsFinite(fit.Dispersion) ? fit.Dispersion : null,
            },
        };
    }

    public static SavedModel Of(Sample sample) =>
        Describe(sample.Posterior.Model, sample.Status, sample.Message, sample.Warnings, sample.Level) with { Posterior = new(PosteriorEffects.draws(sample)) };

    /// <summary>The family of the means: a posterior's dispersion is no part of it.</summary>
    public static FamilyKernel FamilyOf(SavedModel model)
    {
        FamilyKernel? family = model.UsersFamily ?? ResponseFamily.Named(model.Family, model.Link, model.Quasi == true)?.Kernel;
        SavedModelChecks.Require(family is not null, "its family is unknown");
        SavedModelChecks.Require(family is Categorical == model.Levels is not null, "its levels do not suit its family");
        return family is Categorical categorical ? categorical.WithLevels(model.Levels!) : family;
    }

    public static Coding CodingOf(Model model) => (model.Provenance.Encoding as FormulaRows)?.Coding ?? Coding.OfColumns(
        model.Design.Layout.HasIntercept,
        model.Columns.Skip(model.Design.Layout.HasIntercept ? 1 : 0),
        model.Design.Layout.Extras.HasFlag(RowExtras.Offset) ? SavedModel.OffsetColumn : null);

    public static Coding CodingOf(SavedModel model)
    {
        FamilyKernel family = FamilyOf(model);
        Coding coding = model.Arrays is { } arrays
            ? Coding.OfColumns(arrays.Intercept, arrays.Columns ?? model.Names.Skip(arrays.Intercept ? 1 : 0), arrays.Offset ? SavedModel.OffsetColumn : null)
            : CodingOf(model.Formula!);
        string[] names = (model.Posterior is null ? family : family.WithDispersion() ?? family).Parameters(coding.Names.Length).Names(coding.Names);
        SavedModelChecks.Require(
            model.Arrays is { Columns: null } ? names.Length == model.Names.Length : names.SequenceEqual(model.Names), "its names do not follow from its formula and levels");
        return coding;
    }

    private static Coding CodingOf(SavedFormula saved)
    {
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
        return coding;
    }

    private static SavedModel Describe(Model model, Status status, string message, IEnumerable<Warning> warnings, double level)
    {
        var rows = model.Provenance.Encoding as FormulaRows;
        FamilyKernel family = model.Design.Family is WithDispersion full ? full.Mean : model.Design.Family;
        RowLayout layout = model.Design.Layout;
        bool isFirstFamily = FirstFamilies.Contains(family.Name) && family is { LinkName: null, IsQuasi: false };
        return new()
        {
            Format = SavedModel.FormatName,
            Version = isFirstFamily && (rows is null || SavedFormulas.SuitsVersionOne(rows.Formula.Syntax)) ? 1 : 2,
            Family = family.Name,
            Link = family.LinkName,
            Quasi = family.IsQuasi ? true : null,
            Levels = family.Levels.Count > 0 ? [.. family.Levels] : null,
            UsersFamily = family.IsUsers ? family : null,
            Status = Statuses[(int)status],
            Message = message,
            Warnings = [.. warnings.Select(warning => new SavedWarning(warning.Code, warning.Message))],
            Level = level,
            SuccessLevel = model.SuccessLevel,
            Names = [.. model.Names],
            Formula = rows is null ? null : SavedFormulas.Of(rows),
            Arrays = rows is null ? new(layout.HasIntercept, layout.Extras.HasFlag(RowExtras.Offset)) { Columns = isFirstFamily ? null : model.Columns[(layout.HasIntercept ? 1 : 0)..] } : null,
        };
    }
}
