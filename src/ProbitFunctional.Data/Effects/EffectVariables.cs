using ProbitFunctional.Data;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>
/// Decides what a model's effects are. Each column has one, through all its terms: a category's levels, a number's
/// derivative, or the bands into which comparisons cut it.
/// </summary>
internal sealed class EffectVariables
{
    private readonly FormulaRows rows;
    private readonly FormulaEffectRows effects;
    private readonly Variable[] variables;
    private readonly ILookup<string, Variable> holders;
    private readonly HashSet<string> done = [];
    private readonly Dictionary<string, Warning> cautions = [];

    private EffectVariables(FormulaRows rows)
    {
        this.rows = rows;
        effects = new(rows);
        variables = [.. rows.Coding.Terms.SelectMany(term => term.Factors, (_, factor) => factor.Variable).Distinct()];
        holders = variables.SelectMany(ColumnsOf, (variable, column) => (variable, column)).ToLookup(pair => pair.column, pair => pair.variable);
        Array.ForEach(variables, Add);
    }

    private enum Role
    {
        Category,
        Number,
        Text,
        Bands,
    }

    /// <summary>The rows of any model, from a formula or from arrays, with what a reader should know of each effect, by its name.</summary>
    public static (IEffectRows Rows, IReadOnlyDictionary<string, Warning> Cautions) Of(Model model) =>
        model.Provenance.Encoding is FormulaRows rows && new EffectVariables(rows) is var found
            ? (found.effects, found.cautions)
            : (new DesignEffectRows(model.Design, model.Columns), new Dictionary<string, Warning>());

    /// <summary>The columns whose cells a row's value depends on. One that is only inside mean() is not among them.</summary>
    private static IEnumerable<string> ColumnsOf(Variable variable) => variable.Expression.Inputs.Select(input => input.Column).Distinct();

    /// <summary>Whether a variable of one column is known to be continuous in it, as (x > 5) * (x - 5) is.</summary>
    private static bool IsContinuous(Variable variable)
    {
        if (variable.Category is not null || ColumnsOf(variable).Count() > 1 || variable.Expression.Inputs.Any(input => input.Texts is not null))
        {
            return false;
        }

        Func<double, double> value = variable.Expression.Compile<double>(_ => x => x);
        bool Joins(double at) => 1e-12 * Math.Max(1, Math.Abs(at)) is var nudge && Math.Abs(value(at + nudge) - value(at - nudge)) <= 1e3 * nudge;
        return variable.Expression.Steps.All(step => step.Node switch
        {
            { Operators: [{ Text: "&" or "|" }, ..] } or { Kind: NodeKind.Prefix } => true,
            { Operators: [{ Text: "<" or "<=" or ">" or ">=" }], Children: [{ Kind: NodeKind.Name }, var bound] } => Literals.Number(bound) is { } at && Joins(at),
            _ => false,
        });
    }

    private Role RoleOf(string column) =>
        holders[column].Any(variable => variable is { Category: not null, PlainColumn: not null }) ? Role.Category
        : holders[column].Any(variable => variable.Expression.SmoothColumns.Contains(column)) ? Role.Number
        : holders[column].SelectMany(variable => variable.Expression.Inputs).Any(input => input.Column == column && input.Texts is not null) ? Role.Text
        : Role.Bands;

    private void Add(Variable variable)
    {
        if (variable is { Category: { } category } && (variable.PlainColumn is { } plain ? done.Add(plain) : ColumnsOf(variable).All(column => holders[column].Count() == 1)))
        {
            effects.AddContrasts(Enumerable.Range(1, category.Count - 1).Select(variable.NameOf), [.. Enumerable.Range(0, category.Count).Select(level => Supposition.Of(variable, level))]);
            return;
        }

        foreach (string column in ColumnsOf(variable).Where(column => RoleOf(column) != Role.Category && done.Add(column)))
        {
            switch (RoleOf(column))
            {
                case Role.Number:
                    AddNumber(column);
                    break;
                case Role.Text:
                    AddText(column);
                    break;
                default:
                    AddBands(column);
                    break;
            }
        }
    }

    private void AddNumber(string column)
    {
        effects.AddDerivative(column);
        if (holders[column].FirstOrDefault(variable => variable.Expression.Steps.Any(step => step.Columns.Contains(column)) && !IsContinuous(variable)) is { } jump)
        {
            cautions[effects.Estimands[^1].Name] = Warning.Create(
                "effect-omits-jump",
                $"The effect of {SafeText.Name(column)} is a derivative, so it leaves out the jump that {SafeText.Name(jump.Label)} makes. "
                + "To measure that, compare the margins at a value on each side of it.");
        }
    }

    /// <summary>Of a column with very many levels, only those that the formula names differ from the rest.</summary>
    private void AddText(string column)
    {
        Category category = rows.LevelsOf(column);
        string[] named = [.. holders[column].SelectMany(variable => variable.Expression.Inputs).Where(input => input.Column == column).SelectMany(input => input.Texts ?? []).Select(text => Words.Compose(text))];
        int other = Array.FindIndex(category.Names, level => !ChunkReader.IsAny(level, named));
        int[] levels = [.. Enumerable.Range(0, category.Count).Where(level => category.Count <= Bands.Most || level == other || ChunkReader.IsAny(category.Names[level], named))];
        effects.AddContrasts(
            levels.Skip(1).Select(level => $"{FormulaPrinter.Name(column)}[{category.Names[level]}]"),
            Array.ConvertAll(levels, level => new Supposition { Cells = { [column] = category.CellOf(level) } }));
    }

    /// <summary>Steps that share a column move together, and so do those that share one with them.</summary>
    private void AddBands(string column)
    {
        Step[] all = [.. variables.SelectMany(variable => Bands.StepsOf(variable.Expression)).DistinctBy(step => step.Text)];
        List<string> columns = [column];
        for (int k = 0; k < columns.Count; k++)
        {
            string reached = columns[k];
            columns.AddRange([.. all.Where(step => step.Columns.Contains(reached)).SelectMany(step => step.Columns).Where(other => RoleOf(other) == Role.Bands && done.Add(other))]);
        }

        Step[] steps = [.. all.Where(step => step.Columns.Intersect(columns).Any())];
        if (Bands.Find(rows, steps) is { } bands)
        {
            effects.AddContrasts(bands.Names(variables), bands.Levels);
        }
        else
        {
            effects.AddUnknown(FormulaPrinter.Name(column), $"the formula cuts it into more than {Bands.Most} steps, and it has no derivative. Compare the margins at two values instead.");
        }
    }
}
