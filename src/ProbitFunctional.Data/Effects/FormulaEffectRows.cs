using ProbitFunctional.Data;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>The rows of a formula's model, with how they depend on some variables through every term and offset that holds them.</summary>
internal sealed class FormulaEffectRows : IEffectRows
{
    private readonly FormulaRows rows;
    private readonly RowLayout layout;
    private readonly List<Estimand> estimands = [];
    private readonly List<PlainEffect> plain = [];
    private readonly List<Func<Frame, RowDerivative>> derivatives = [];
    private readonly List<Func<Frame, Counterfactuals>> counterfactuals = [];
    private readonly List<Addition> additions = [];

    public FormulaEffectRows(FormulaRows rows)
    {
        this.rows = rows;
        layout = rows.Coding.Layout(RowExtras.None);
    }

    /// <summary>One row in so many is used.</summary>
    public int Spacing { get; init; } = 1;

    public IReadOnlyList<Estimand> Estimands => estimands;

    public int Averages { get; private set; }

    public IReadOnlyList<PlainEffect> Plain => plain;

    public EffectFaults Faults { get; } = new();

    /// <summary>It is first asked for once all averages are added.</summary>
    public Partitioned? Parts => field ??= rows.Parts?.Derive(new Adding([.. additions], Spacing));

    public int FirstBlock => rows.FirstBlock;

    public int Blocks => rows.BlockRows.Count;

    public IEnumerable<EffectTile> Tiles(int block)
    {
        var values = new double[layout.TileLength];
        foreach (Frame frame in rows.Read(block, Spacing).Frames())
        {
            TermEncoder.FillAlone(rows.Coding, frame, layout, values);
            yield return new(layout, values, frame.Rows, rows.Units(frame), [.. derivatives.Select(of => of(frame))], [.. counterfactuals.Select(of => of(frame))]);
        }
    }

    /// <summary>Adds the mean derivative by a column.</summary>
    public void AddDerivative(string column)
    {
        int average = Averages++;
        additions.Add(new(column, null, false));
        estimands.Add(new(FormulaPrinter.Name(column), average));
        (CodedTerm[] terms, Variable[] offsets) = Holders(variable => variable.Category is null && variable.Columns.Contains(column));
        if (terms is [{ Lone.PlainColumn: not null } only] && offsets.Length == 0)
        {
            plain.Add(new(average, only.First));
            return;
        }

        // The product rule: one copy of a term for each of its variables that moves.
        derivatives.Add(frame => new(average, new(
            [
                .. from term in terms
                   from factor in term.Factors
                   where factor.Variable.Category is null && factor.Variable.Columns.Contains(column)
                   let derivative = Derivative(factor.Variable, column, frame, average)
                   where derivative is not null
                   select TermEncoder.Encode(term, frame, (factor.Variable, derivative))!.Value,
            ],
            TermEncoder.Sum(offsets.Select(offset => Derivative(offset, column, frame, average)).OfType<double[]>()))));
    }

    /// <summary>Adds the mean change from the first level to each other one, which the names are for.</summary>
    public void AddContrasts(IEnumerable<string> names, Supposition[] levels)
    {
        int first = Averages;
        estimands.AddRange(names.Select((name, k) => new Estimand(name, first + k + 1, first)));
        Add(levels, areContrasts: true);
    }

    /// <summary>Adds the mean under each supposition.</summary>
    public void AddMargins(IEnumerable<string> names, Supposition[] settings)
    {
        int first = Averages;
        estimands.AddRange(names.Select((name, k) => new Estimand(name, first + k)));
        Add(settings, areContrasts: false);
    }

    /// <summary>Adds an effect that is only listed, with the reason why it has no value.</summary>
    public void AddUnknown(string name, string reason)
    {
        additions.Add(new(null, null, false));
        Faults.Note(Averages, -1, reason);
        estimands.Add(new(name, Averages++));
    }

    private void Add(Supposition[] suppositions, bool areContrasts)
    {
        additions.Add(new(null, suppositions, areContrasts));
        int first = Averages;
        Averages += suppositions.Length;
        (CodedTerm[] terms, Variable[] offsets) = Holders(suppositions[0].Reaches);
        RowPart Part(Frame frame) => new([.. terms.Select(term => TermEncoder.Encode(term, frame)).OfType<TermValues>()], TermEncoder.Offset(offsets, frame));
        RowPart Supposed(Frame frame, int k)
        {
            try
            {
                return Part(frame.Suppose(suppositions[k]));
            }
            catch (BadInputException error) when (areContrasts)
            {
                Note(first + k, frame, 0, $"the formula has no value for a row that is moved to or from that level. {error.Message}");
                return Part(frame);
            }
        }

        counterfactuals.Add(frame => new(first, Part(frame), [.. suppositions.Select((_, k) => Supposed(frame, k))]));
    }

    private (CodedTerm[] Terms, Variable[] Offsets) Holders(Func<Variable, bool> isReached) =>
        ([.. rows.Coding.Terms.Where(term => term.Factors.Any(factor => isReached(factor.Variable)))], [.. rows.Coding.Offsets.Where(isReached)]);

    private double[]? Derivative(Variable variable, string column, Frame frame, int average)
    {
        double[]? derivative = variable.Expression.Evaluate(frame, column).Derivatives;
        if (derivative is null || Array.FindIndex(derivative, value => !double.IsFinite(value)) is not (>= 0 and int row))
        {
            return derivative;
        }

        Note(average, frame, row, $"{SafeText.Name(variable.Label)} has no finite derivative where {SafeText.Name(column)} is {NumberText.Name(frame.Numbers(column)[row])} "
            + $"({frame.Place(row)}). Compare the margins at two values instead, or use a function that has one there, such as log1p().");
        return null;
    }

    private void Note(int average, Frame frame, int row, string reason) =>
        Faults.Note(average, ((long)(FirstBlock + frame.Chunk) * Chunk.MaxRows) + frame.PlaceInChunk(row), reason);

    /// <summary>A derivative by a column, the means under some suppositions, or with neither, an effect that has no value.</summary>
    private sealed record Addition(string? Column, Supposition[]? Suppositions, bool AreContrasts);

    /// <summary>Gives a part the averages of the whole.</summary>
    private sealed record Adding(Addition[] Additions, int Spacing) : Derivation<FormulaRows, IEffectRows>
    {
        protected override IEffectRows From(FormulaRows piece, Site site)
        {
            var rows = new FormulaEffectRows(piece) { Spacing = Spacing };
            foreach ((string? column, Supposition[]? suppositions, bool areContrasts) in Additions)
            {
                if (column is not null)
                {
                    rows.AddDerivative(column);
                }
                else if (suppositions is not null)
                {
                    rows.Add(suppositions, areContrasts);
                }
                else
                {
                    rows.Averages++;
                }
            }

            return rows;
        }
    }
}
