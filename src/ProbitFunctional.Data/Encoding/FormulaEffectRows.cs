using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>
/// The rows of a formula's model, with how they depend on each variable. A numeric column has one effect, through every
/// term and offset that holds it; a category has one for each level but its reference.
/// </summary>
internal sealed class FormulaEffectRows : IEffectRows
{
    private readonly FormulaRows rows;
    private readonly RowLayout layout;
    private readonly List<string> names = [];
    private readonly List<PlainEffect> plain = [];
    private readonly List<Func<Frame, SlopeEffect>> slopes = [];
    private readonly List<Func<Frame, LevelEffects>> categories = [];

    public FormulaEffectRows(FormulaRows rows)
    {
        this.rows = rows;
        layout = rows.Coding.Layout(rows.Weights is null ? RowExtras.None : RowExtras.Weights);
        IEnumerable<Variable> variables = rows.Coding.Terms.SelectMany(term => term.Factors, (_, factor) => factor.Variable).Distinct();
        HashSet<string> numeric = [], categorical = [];
        foreach (Variable variable in variables)
        {
            if (variable.Category is null)
            {
                foreach (string column in Arithmetic.SmoothColumns(variable.Source).Where(numeric.Add))
                {
                    AddSlope(column);
                }
            }
            else if (variable.PlainColumn is null || categorical.Add(variable.PlainColumn))
            {
                AddCategory(variable);
            }
        }
    }

    public IReadOnlyList<string> Names => names;

    public IReadOnlyList<PlainEffect> Plain => plain;

    public int Blocks => rows.BlockRows.Count;

    /// <summary>The rows of any model, from a formula or from arrays.</summary>
    public static IEffectRows Of(Model model) =>
        model.Provenance.Encoding is FormulaRows rows ? new FormulaEffectRows(rows) : new DesignEffectRows(model.Design, model.Names);

    public IEnumerable<EffectTile> Tiles(int block)
    {
        var values = new double[layout.TileLength];
        foreach (Frame frame in rows.Read(block).Frames())
        {
            Tile tile = TermEncoder.FillAlone(rows.Coding, frame, layout, values);
            if (rows.Weights is { } weights)
            {
                frame.CopyValues(weights, tile.Weights);
            }

            yield return new(layout, values, frame.Rows, [.. slopes.Select(slope => slope(frame))], [.. categories.Select(category => category(frame))]);
        }
    }

    private static double[]? Derivative(Variable variable, string column, Frame frame) => new Arithmetic(frame, column).Evaluate(variable.Source).Slopes;

    /// <summary>The product rule: one copy of the term for each of its variables that moves.</summary>
    private static IEnumerable<TermValues> Derivatives(CodedTerm term, string column, Frame frame)
    {
        foreach (Factor factor in term.Factors.Where(factor => factor.Variable.Category is null && factor.Variable.Columns.Contains(column)))
        {
            if (Derivative(factor.Variable, column, frame) is { } derivative)
            {
                yield return TermEncoder.Encode(term, frame, (factor.Variable, derivative))!.Value;
            }
        }
    }

    private (CodedTerm[] Terms, Variable[] Offsets) Holders(Func<Variable, bool> isReached) =>
        ([.. rows.Coding.Terms.Where(term => term.Factors.Any(factor => isReached(factor.Variable)))], [.. rows.Coding.Offsets.Where(isReached)]);

    private void AddSlope(string column)
    {
        int effect = names.Count;
        names.Add(FormulaPrinter.Name(column));
        (CodedTerm[] terms, Variable[] offsets) = Holders(variable => variable.Category is null && variable.Columns.Contains(column));
        if (terms is [{ Lone.PlainColumn: not null } only] && offsets.Length == 0)
        {
            plain.Add(new(effect, only.First));
            return;
        }

        slopes.Add(frame => new(effect, new(
            [.. terms.SelectMany(term => Derivatives(term, column, frame))],
            TermEncoder.Sum(offsets.Select(offset => Derivative(offset, column, frame)).OfType<double[]>()))));
    }

    private void AddCategory(Variable variable)
    {
        int first = names.Count;
        Setting[] settings = [.. Enumerable.Range(0, variable.Category!.Count).Select(level => new Setting(variable, level))];
        names.AddRange(settings.Skip(1).Select(setting => variable.NameOf(setting.Level)));
        (CodedTerm[] terms, Variable[] offsets) = Holders(settings[0].Reaches);
        RowPart Part(Frame frame) => new([.. terms.Select(term => TermEncoder.Encode(term, frame)).OfType<TermValues>()], TermEncoder.Offset(offsets, frame));
        categories.Add(frame => new(first, Part(frame), Array.ConvertAll(settings, setting => Part(frame.Suppose(setting)))));
    }
}
