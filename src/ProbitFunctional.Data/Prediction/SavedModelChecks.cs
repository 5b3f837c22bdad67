using System.Diagnostics.CodeAnalysis;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>What a file must satisfy beyond the types of its fields. A fault is an <see cref="InvalidDataException"/>.</summary>
internal static class SavedModelChecks
{
    public static void Check(SavedModel model)
    {
        Require(model.Format == SavedModel.FormatName, $"its format is not \"{SavedModel.FormatName}\"");
        Require(model.Version >= 1, "its version is below 1");
        Require(
            model.Levels is not { } levels || (HasNoNull(levels) && levels.Length is >= 2 and <= Categorical.MostLevels && levels.Distinct().Count() == levels.Length),
            "its levels repeat, or are too few or too many");
        Require(HasNoNull(model.Arrays?.Columns ?? []), "a column is null");
        Require(SavedModels.Statuses.Contains(model.Status), "its status is unknown");
        Require(model.Level is > 0 and < 1, "its level is not between 0 and 1");
        Require(HasNoNull(model.Warnings), "a warning is null");
        Require(HasNoNull(model.Names) && model.Names.Length is > 0 and <= Models.MostCoefficients, "its names are missing or too many");
        Require(model.Formula is null != model.Arrays is null, "it needs either formula or arrays");
        Require(model.Fit is null != model.Posterior is null, "it needs either fit or posterior");
        if (model.Formula is { } formula)
        {
            Require(HasNoNull(formula.DotColumns) && HasNoNull(formula.Categories), "a column or a category is null");
            Require(
                formula.Categories.All(category => HasNoNull(category.Levels) && category.Levels.Length is >= 2 and <= Category.MostLevels),
                "a category has too few levels or too many");
            Require(formula.Categories.All(category => SavedModels.LevelKinds.Contains(category.Kind)), "a category's kind is unknown");
            Require(HasNoNull(formula.Learned ?? []), "a learned call is null");
            Require(formula.Response is not { } response || (HasNoNull(response.Levels) && SavedModels.LevelKinds.Contains(response.Kind)), "the response's levels are wrong");
        }
    }

    /// <summary>Checks the numbers of a model that was read, once its columns are known.</summary>
    public static void CheckNumbers(SavedModel model, FamilyKernel family, int columns)
    {
        int width = model.Names.Length;
        if (model.Fit is { } fit)
        {
            // A shape may be infinite, as θ is in the Poisson limit.
            RequireRows([fit.Estimates], width, "estimates", mayBeUnknown: true);
            RequireRows([fit.Estimates[..^family.Shapes]], width - family.Shapes, "estimates");
            RequireRows([fit.ColumnSizes], columns, "columnSizes");
            RequireRows(fit.Aliases, columns, "aliases");
            RequireRows(fit.CovarianceRoot, width, "covarianceRoot", mayBeUnknown: true);
        }
        else
        {
            RequireRows(model.Posterior!.Draws, width, "draws");
        }
    }

    public static void Require([DoesNotReturnIf(false)] bool condition, string fault)
    {
        if (!condition)
        {
            throw new InvalidDataException(fault);
        }
    }

    private static bool HasNoNull(object?[] values) => Array.IndexOf(values, null) < 0;

    private static void RequireRows(double[][] rows, int width, string field, bool mayBeUnknown = false) => Require(
        HasNoNull(rows) && rows.All(row => row.Length == width && Array.TrueForAll(row, x => double.IsFinite(x) || (mayBeUnknown && double.IsNaN(x)))),
        $"{field} does not have one finite number for each name");
}
