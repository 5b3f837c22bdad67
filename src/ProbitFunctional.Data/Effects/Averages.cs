using System.Collections.Immutable;
using ProbitFunctional.Data;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>Effects or predictive margins that are ready to be averaged over a model's rows, for a fit or for a posterior.</summary>
internal sealed class Averages
{
    private readonly IEffectRows rows;
    private readonly Warning?[] cautions;
    private readonly bool areMargins;

    private Averages(IEffectRows rows, IEnumerable<Warning?> cautions, bool areMargins) => (this.rows, this.cautions, this.areMargins) = (rows, [.. cautions], areMargins);

    public static Averages Effects(Model model)
    {
        (IEffectRows rows, IReadOnlyDictionary<string, Warning> cautions) = EffectVariables.Of(model);
        return new(rows, rows.Estimands.Select(effect => cautions.GetValueOrDefault(effect.Name)), areMargins: false);
    }

    /// <exception cref="BadInputException">A column or a value is wrong, as far as the first rows show.</exception>
    public static Averages Margins(Model model, IEnumerable<At> at)
    {
        Grid grid = Grid.Of(model, at);
        string[] names = grid.Axes.Length == 0 ? ["(Average)"] : [.. grid.Names];
        if (model.Provenance.Encoding is not FormulaRows formula)
        {
            int[] columns = [.. grid.Columns.Select(column => Array.IndexOf(model.Columns, column))];
            double[][] settings = [.. grid.Points.Select(point => grid.Columns.Select(column => point.Cells[column].Number).ToArray())];
            return new(new DesignEffectRows(model.Design, names, columns, settings), new Warning?[names.Length], areMargins: true);
        }

        var rows = new FormulaEffectRows(formula);
        rows.AddMargins(names, grid.Points);
        _ = new HasTile().PutTo(rows, rows.Parts).Contains(true);
        (string Column, WeightedValues Values)[] numeric = [.. grid.Columns.Where(column => formula.CategoryOf(column) is null).Select(column => (column, formula.ValuesOf(column)))];
        Warning? Caution(Supposition point) => numeric
            .Where(axis => point.Cells[axis.Column].Number is var value && (value < axis.Values.Least || value > axis.Values.Most))
            .Select(axis => Extrapolated("A margin", axis.Column, axis.Values))
            .FirstOrDefault();
        return new(rows, grid.Points.Select(Caution), areMargins: true);
    }

    public static Warning Extrapolated(string subject, string column, WeightedValues values) => Warning.Create(
        "extrapolated",
        $"{subject} lies outside the data, in which {SafeText.Name(column)} runs from {NumberText.Name(values.Least)} to {NumberText.Name(values.Most)}. "
        + "It rests on the formula's shape alone, which its interval takes for granted.");

    public ImmutableArray<Coefficient> Of(Fit fit, CancellationToken cancellation)
    {
        ImmutableArray<Coefficient> found = areMargins ? DeltaMethod.margins(fit, rows, cancellation) : DeltaMethod.effects(fit, rows, cancellation);
        return [.. found.Select((row, k) => row.OrWarning(cautions[k / (found.Length / cautions.Length)]))];
    }

    public ImmutableArray<Marginal> Of(Sample sample, CancellationToken cancellation)
    {
        ImmutableArray<Marginal> found = PosteriorEffects.averages(sample, rows, cancellation);
        return [.. found.Select((row, k) => row.OrWarning(cautions[k / (found.Length / cautions.Length)]))];
    }

    /// <summary>Draws the first tile, whose rows may refuse a setting.</summary>
    private sealed record HasTile : Query<IEffectRows, bool>
    {
        public override bool Of(IEffectRows piece) => Enumerable.Range(0, piece.Blocks).SelectMany(piece.Tiles).Any();
    }
}
