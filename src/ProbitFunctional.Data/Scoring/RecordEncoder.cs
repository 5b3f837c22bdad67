using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using System.Reflection;
using ProbitFunctional.Data;
using ProbitFunctional.Formulas;
using static System.Linq.Expressions.Expression;
using Code = System.Linq.Expressions.Expression;

namespace ProbitFunctional.Scoring;

/// <summary>
/// Compiles a coding for one type of record. The code returns NaN for a record that lacks a value. It judges nothing
/// else: for an unseen level, a value that is not finite or a member that it cannot read, it returns
/// <see cref="Undecided"/>, and a table has the last word.
/// </summary>
internal sealed class RecordEncoder<[DynamicallyAccessedMembers(RecordMembers.Kept)] T>
{
    public const double Undecided = double.PositiveInfinity;

    private readonly Coding coding;
    private readonly ParameterExpression record = Parameter(typeof(T));
    private readonly Dictionary<string, MemberCell> cells = [];

    /// <summary>For each variable in use, a local with its number or its level, and the code that finds that.</summary>
    private readonly Dictionary<Variable, (ParameterExpression Local, Code Value)> variables = [];

    /// <exception cref="BadInputException">A column has no member, or one that cannot hold its numbers.</exception>
    public RecordEncoder(Coding coding)
    {
        this.coding = coding;
        MemberInfo[] members = RecordMembers.Of(typeof(T));
        foreach (string column in coding.Columns)
        {
            cells[column] = new(
                Array.Find(members, member => Header.Clean(member.Name) == Header.Clean(column)) ?? throw new BadInputException(
                    $"{TypeName} has no public property or field {SafeText.Quote(column)}, which the model needs. "
                    + NameAdvice.For(column, [.. members.Select(member => member.Name)])),
                record);
        }

        Variable[] used = [.. coding.Terms.SelectMany(term => term.Factors, (_, factor) => factor.Variable).Concat(coding.Offsets).Distinct()];
        Array.ForEach(used, RequireNumbers);
        foreach (Variable variable in HasCode ? used : [])
        {
            Code value = variable.Category is null ? NumberOf(variable) : LevelOf(variable);
            variables[variable] = (Variable(value.Type), value);
        }
    }

    /// <summary>How many entries a row has: at most one of each term's columns is not zero.</summary>
    public int Entries => coding.Terms.Count + (coding.HasIntercept ? 1 : 0);

    private static string TypeName => typeof(T).Name.StartsWith('<') ? "The record" : typeof(T).Name.Split('`')[0];

    private bool HasCode => cells.Values.All(cell => cell.HasCode);

    /// <summary>x′β plus the offset.</summary>
    public Func<T, double> LinearPredictor(double[] coefficients) => Lambda<Func<T, double>>(
        Body((_, column, value) => Multiply(
            column is ConstantExpression { Value: int j } ? Constant(coefficients[j]) : ArrayIndex(Constant(coefficients), column), value)),
        record).Compile();

    /// <summary>Writes each entry's column and value, and returns the offset.</summary>
    public Func<T, int[], double[], double> SparseRow()
    {
        ParameterExpression columns = Parameter(typeof(int[])), values = Parameter(typeof(double[]));

        // Zero times a value adds nothing, unless the value is not finite.
        return Lambda<Func<T, int[], double[], double>>(
            Body((entry, column, value) => Block(
                Assign(ArrayAccess(columns, Constant(entry)), column),
                Multiply(Constant(0.0), Assign(ArrayAccess(values, Constant(entry)), value)))),
            record,
            columns,
            values).Compile();
    }

    private static double Decided(double sum) => double.IsFinite(sum) ? sum : Undecided;

    /// <summary>The offset plus what <paramref name="use"/> makes of each entry, given its number, its column and its value.</summary>
    private BlockExpression Body(Func<int, Code, Code, Code> use)
    {
        if (!HasCode)
        {
            return Block(Constant(Undecided));
        }

        LabelTarget end = Label(typeof(double));
        ParameterExpression sum = Variable(typeof(double));
        IEnumerable<(Code Column, Code Value)> entries = coding.Terms.Select(Entry).Prepend((Constant(0), Constant(1.0))).Skip(coding.HasIntercept ? 0 : 1);
        return Block(
            [sum, .. cells.Values.Select(cell => cell.Local), .. variables.Values.Select(variable => variable.Local)],
            [
                .. cells.Values.SelectMany(cell => new[] { cell.Load, IfThen(cell.IsMissing, Return(end, Constant(double.NaN))) }),
                .. variables.Values.Select(variable => Assign(variable.Local, variable.Value)),
                .. variables.Values.Where(variable => variable.Local.Type == typeof(int))
                    .Select(level => IfThen(LessThan(level.Local, Constant(0)), Return(end, Constant(Undecided)))),
                Assign(sum, coding.Offsets.Select(Code (offset) => variables[offset].Local).DefaultIfEmpty(Constant(0.0)).Aggregate(Add)),
                .. entries.Select((entry, number) => AddAssign(sum, use(number, entry.Column, entry.Value))),
                Label(end, MemberCell.Calling(Decided, sum)),
            ]);
    }

    /// <summary>The one column of a term that may not be zero, and its value. Levels are looked up, since a branch on them would be mispredicted.</summary>
    private (Code Column, Code Value) Entry(CodedTerm term)
    {
        Code column = Constant(term.First);
        List<Code> parts = [];
        int stride = 1;
        foreach (Factor factor in term.Factors)
        {
            ParameterExpression local = variables[factor.Variable].Local;
            int[] levels = [.. Enumerable.Range(0, factor.Variable.Category?.Count ?? 0)];
            parts.Add(levels.Length == 0 ? local : ArrayIndex(Constant(Array.ConvertAll(levels, level => factor.Covers(level) ? 1.0 : 0)), local));
            if (factor.Width > 1)
            {
                column = Add(column, ArrayIndex(Constant(Array.ConvertAll(levels, level => factor.Covers(level) ? stride * (level - factor.Skipped) : 0)), local));
            }

            stride *= factor.Width;
        }

        return (column, parts.Aggregate(Multiply));
    }

    private void RequireNumbers(Variable variable)
    {
        foreach (Input input in variable is { Category: not null, PlainColumn: not null } ? [] : variable.Expression.Inputs)
        {
            if (input.Texts is null && cells[input.Column] is { HoldsNumbers: false } cell)
            {
                throw new BadInputException(
                    $"{TypeName}.{SafeText.Name(input.Column)} is a {cell.Type.Name}, but the model takes that column as numbers. Give the member a numeric type.");
            }
        }
    }

    private Code NumberOf(Variable variable) =>
        variable.PlainColumn is { } column ? cells[column].Number : Invoke(Constant(variable.Expression.Compile(Reader)), record);

    private Code LevelOf(Variable variable)
    {
        Category category = variable.Category!;
        return variable.PlainColumn is { } column
            ? cells[column].OfText(text => category.Find(text), category.Names, -1)
            : Invoke(Constant(new Func<double, int>(value => double.IsFinite(value) ? variable.LevelOf(value) : -1)), NumberOf(variable));
    }

    /// <summary>An input of a computed variable. An infinite one is NaN, since a function such as exp(-x) could hide it.</summary>
    private Func<T, double> Reader(Input input)
    {
        MemberCell cell = cells[input.Column];
        string[] texts = [.. (input.Texts ?? []).Select(text => Words.Compose(text))];
        Code value = input.Texts is null ? cell.Number : cell.OfText(text => ChunkReader.IsAny(text, texts) ? 1.0 : 0, texts, double.NaN);
        return Lambda<Func<T, double>>(Block([cell.Local], cell.Load, MemberCell.Calling(FiniteOrNaN, value)), record).Compile();
    }

    private static double FiniteOrNaN(double value) => double.IsFinite(value) ? value : double.NaN;
}
