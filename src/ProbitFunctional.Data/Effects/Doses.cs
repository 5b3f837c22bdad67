using System.Collections.Immutable;
using System.Globalization;
using ProbitFunctional.Data;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>
/// The doses at which the probability of a success has given values, in each group. The dose is the one numeric column
/// that is not held at a value, and it must enter through one monotone variable, in which the linear predictor is a line.
/// </summary>
internal sealed class Doses
{
    private const int CheckedPoints = 200;

    private readonly DoseLine[] lines;
    private readonly WeightedValues? values;

    /// <exception cref="BadInputException">The model has no such doses.</exception>
    public Doses(Model model, IEnumerable<double> probabilities, IEnumerable<At> at)
    {
        Probabilities = [.. probabilities.Distinct()];
        if (Probabilities.Length == 0 || !Array.TrueForAll(Probabilities, probability => probability is > 0 and < 1))
        {
            throw new BadInputException($"{Setting.Name("probabilities")} needs one value or more between 0 and 1, such as 0.5 for the ED50.");
        }

        if (!model.Design.Family.HasTrials)
        {
            throw new BadInputException($"A dose gives a probability of success, which this model does not have. Choose a binomial family, or ask for margins with {Setting.Name("at")}.");
        }

        var rows = model.Provenance.Encoding as FormulaRows;
        Coding coding = SavedModels.CodingOf(model);
        Grid held = Grid.Of(model, at);
        if (coding.Columns.Where(column => rows?.CategoryOf(column) is null).ToArray() is [var onlyNumber])
        {
            // Its values can then only be meant for margins.
            held = new(held.Axes.Where(axis => axis.Column != onlyNumber));
        }

        string[] free = [.. coding.Columns.Except(held.Columns)];
        Groups = new([.. free.Select(column => (column, Cells: rows?.CategoryOf(column)?.Cells)).Where(axis => axis.Cells is not null).Select(axis => (axis.column, axis.Cells!)), .. held.Axes]);
        Column = OnlyDose([.. free.Except(Groups.Columns)]);
        Variable variable = OnlyVariable(coding);
        values = rows?.ValuesOf(Column);
        Func<double, double> scale = variable.Expression.Compile<double>(_ => dose => dose);
        Func<double, double> toDose = variable.PlainColumn is null ? Inverse(variable, scale).At : value => value;
        double Derivative(double dose) => variable.Expression.Evaluate(Frame.Of(new() { Cells = { [Column] = new(dose, "") } }), Column).Derivatives?[0] ?? 0;
        lines = [.. Groups.Points.Zip(Groups.Names).SelectMany(group =>
        {
            var frame = Frame.Of(group.First);
            double[] atZero = Row(coding, frame, variable, 0), slope = [.. Row(coding, frame, variable, 1).Zip(atZero, (one, zero) => one - zero)];
            double offset = TermEncoder.Offset(coding.Offsets, frame)?[0] ?? 0;
            return Probabilities.Select(probability => new DoseLine(Name(probability, group.Second), probability, atZero, slope, offset, toDose, Derivative));
        })];
    }

    public string Column { get; }

    public double[] Probabilities { get; }

    /// <summary>The doses come group by group.</summary>
    public Grid Groups { get; }

    public ImmutableArray<Coefficient> Of(Fit fit) => [.. lines.Select(line => EffectiveDoses.ofFit(fit, line)).Select(dose => dose.OrWarning(Caution(dose.Estimate)))];

    public ImmutableArray<Marginal> Of(Sample sample, CancellationToken cancellation) =>
        [.. EffectiveDoses.ofSample(sample, lines, cancellation).Select(dose => dose.OrWarning(Caution(dose.Median)))];

    private static string Name(double probability, string group) =>
        string.Create(CultureInfo.InvariantCulture, $"ED{Math.Round(100 * probability, 10):0.##########}{(group.Length == 0 ? "" : ", ")}{group}");

    private static string OnlyDose(string[] columns) => columns is [var only] ? only : throw new BadInputException(columns.Length == 0
        ? "A dose is a numeric column of the formula, and there is none that is not held at a value. Use the dose as a number, as in dead ~ log(dose)."
        : $"The dose could be any of {NameAdvice.List(columns)}. Hold all but one of them at a value, with {Setting.Name("at")}.");

    /// <summary>The design's row in a group, where the dose's variable has this value.</summary>
    private static double[] Row(Coding coding, Frame frame, Variable variable, double value)
    {
        var row = new double[coding.Names.Length];
        row[0] = coding.HasIntercept ? 1 : 0;
        foreach (TermValues term in coding.Terms.Select(term => TermEncoder.Encode(term, frame, (variable, frame.Filled(value)))).OfType<TermValues>())
        {
            row[term.First + (term.Positions?[0] ?? 0)] = term.Values[0];
        }

        return row;
    }

    private Variable OnlyVariable(Coding coding)
    {
        Variable[] holders = [.. coding.Variables.Concat(coding.Offsets).Where(variable => variable.Columns.Contains(Column))];
        return holders is [{ Category: null, Components.Length: 1, Columns.Length: 1 } only] && !coding.Offsets.Contains(only) ? only : throw NotALine(holders);
    }

    private MonotoneInverse Inverse(Variable variable, Func<double, double> scale)
    {
        double[] points = [.. Enumerable.Range(0, CheckedPoints + 1).Select(k => scale(values!.Least + ((values.Most - values.Least) * k / CheckedPoints)))];
        double[] rises = [.. points.Zip(points.Skip(1), (low, high) => high - low)];
        return !variable.Expression.Steps.Any() && (Array.TrueForAll(rises, rise => rise > 0) || Array.TrueForAll(rises, rise => rise < 0))
            ? new(scale, values!.Least, values.Most)
            : throw NotALine([variable]);
    }

    private BadInputException NotALine(Variable[] holders) => new(
        $"A dose needs {SafeText.Name(Column)} to enter the formula through one steadily rising or falling function of it alone, such as log({SafeText.Name(Column)}), "
        + $"but it enters through {SafeText.Name(string.Join(" and ", holders.Select(variable => variable.Label)))}. Change the formula, or read the curve off the margins, with {Setting.Name("at")}.");

    private Warning? Caution(double dose) => dose < values?.Least || dose > values?.Most ? Averages.Extrapolated("A dose", Column, values) : null;
}
