using System.Numerics;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>An expression's values in a frame's rows, and its derivatives by one column. Null derivatives are zero.</summary>
internal readonly record struct Dual(double[] Values, double[]? Derivatives);

/// <summary>A function of two numbers, with its derivatives by the first and by the second. Null derivatives are zero.</summary>
internal sealed record Operation(Func<double, double, double> Value, Func<double, double, double>? ByFirst = null, Func<double, double, double>? BySecond = null)
{
    /// <summary>The same values, bit for bit, for several rows at once.</summary>
    public Func<Vector<double>, Vector<double>, Vector<double>>? OfVectors { get; init; }
}

/// <summary>A part of a formula that gives each row a number, with all that it has learned from the fitted rows.</summary>
internal abstract class Expression(params Expression[] operands)
{
    public Expression[] Operands => operands;

    /// <summary>Each place at which the expression reads a column.</summary>
    public virtual IEnumerable<Input> Inputs => operands.SelectMany(operand => operand.Inputs);

    /// <summary>The columns that it has a derivative by: all but those that only act through a step.</summary>
    public virtual IEnumerable<string> SmoothColumns => operands.SelectMany(operand => operand.SmoothColumns);

    /// <summary>The steps within it, each before those that it holds.</summary>
    public virtual IEnumerable<Step> Steps => operands.SelectMany(operand => operand.Steps);

    /// <summary>Evaluates it column by column, and differentiates it by the chain rule if <paramref name="by"/> names a column.</summary>
    public abstract Dual Evaluate(Frame frame, string? by);

    /// <summary>The same values for one row at a time, from a reader of each input.</summary>
    public abstract Func<TRow, double> Compile<TRow>(Func<Input, Func<TRow, double>> read);

    protected static Dual Apply(Operation operation, Dual x, Dual y, int rows)
    {
        // An argument that does not move in a row moves nothing, even where the function is infinitely steep.
        double[]? Chained(double[]? inner, Func<double, double, double>? outer) =>
            inner is null || outer is null ? null : Map(inner, Map(x.Values, y.Values, outer, rows), (a, b) => a == 0 || b == 0 ? 0 : a * b, rows);

        double[]? first = Chained(x.Derivatives, operation.ByFirst), second = Chained(y.Derivatives, operation.BySecond);
        double[] values = operation.OfVectors is { } ofVectors ? MapVectors(x.Values, y.Values, ofVectors, rows) : Map(x.Values, y.Values, operation.Value, rows);
        return new(values, first is null || second is null ? first ?? second : Map(first, second, (a, b) => a + b, rows));
    }

    private static double[] MapVectors(double[] left, double[] right, Func<Vector<double>, Vector<double>, Vector<double>> rule, int rows)
    {
        double[] result = GC.AllocateUninitializedArray<double>(Tile.Capacity);
        for (int i = 0; i < rows; i += Vector<double>.Count)
        {
            rule(new(left, i), new(right, i)).CopyTo(result, i);
        }

        result.AsSpan(rows).Clear();
        return result;
    }

    private static double[] Map(double[] left, double[] right, Func<double, double, double> rule, int rows)
    {
        var result = new double[Tile.Capacity];
        for (int i = 0; i < rows; i++)
        {
            result[i] = rule(left[i], right[i]);
        }

        return result;
    }
}

/// <summary>A column's number; or, with texts, 1 where its cell is one of them and 0 elsewhere.</summary>
internal sealed class Input(string column, string[]? texts = null) : Expression
{
    public string Column => column;

    public string[]? Texts => texts;

    public override IEnumerable<Input> Inputs => [this];

    public override IEnumerable<string> SmoothColumns => texts is null ? [column] : [];

    public override Dual Evaluate(Frame frame, string? by) =>
        texts is null ? new(frame.Numbers(column), column == by ? frame.Ones : null) : new(frame.Matches(this), null);

    public override Func<TRow, double> Compile<TRow>(Func<Input, Func<TRow, double>> read) => read(this);
}

internal sealed class Constant(double value) : Expression
{
    public double Value => value;

    public override Dual Evaluate(Frame frame, string? by) => new(frame.Filled(value), null);

    public override Func<TRow, double> Compile<TRow>(Func<Input, Func<TRow, double>> read) => _ => value;
}

/// <summary>A function of one number, which is the operation's first.</summary>
internal sealed class Transform(Expression operand, Operation function) : Expression(operand)
{
    public override Dual Evaluate(Frame frame, string? by)
    {
        Dual x = Operands[0].Evaluate(frame, by);
        return Apply(function, x, new(x.Values, null), frame.Rows);
    }

    public override Func<TRow, double> Compile<TRow>(Func<Input, Func<TRow, double>> read)
    {
        (Func<TRow, double> inner, Func<double, double, double> outer) = (Operands[0].Compile(read), function.Value);
        return row => outer(inner(row), 0);
    }
}

/// <summary>Operands joined from the left. Operation i stands between operands i and i + 1.</summary>
internal sealed class Chain(Expression[] operands, Operation[] operations) : Expression(operands)
{
    public override Dual Evaluate(Frame frame, string? by)
    {
        Dual result = Operands[0].Evaluate(frame, by);
        for (int i = 0; i < operations.Length; i++)
        {
            result = Apply(operations[i], result, Operands[i + 1].Evaluate(frame, by), frame.Rows);
        }

        return result;
    }

    public override Func<TRow, double> Compile<TRow>(Func<Input, Func<TRow, double>> read)
    {
        Func<TRow, double>[] parts = Array.ConvertAll(Operands, operand => operand.Compile(read));
        return row =>
        {
            double result = parts[0](row);
            for (int i = 0; i < operations.Length; i++)
            {
                result = operations[i].Value(result, parts[i + 1](row));
            }

            return result;
        };
    }
}

/// <summary>ifelse(). The outcome that a row does not take need not be a number there.</summary>
internal sealed class Choice(Expression test, Expression yes, Expression no) : Expression(test, yes, no)
{
    public override Dual Evaluate(Frame frame, string? by)
    {
        double[] tests = Operands[0].Evaluate(frame, null).Values;
        double[] Pick(double[]? whereTrue, double[]? whereFalse)
        {
            var picked = new double[Tile.Capacity];
            for (int i = 0; i < frame.Rows; i++)
            {
                picked[i] = double.IsNaN(tests[i]) ? double.NaN : (tests[i] != 0 ? whereTrue : whereFalse)?[i] ?? 0;
            }

            return picked;
        }

        Dual first = Operands[1].Evaluate(frame, by), second = Operands[2].Evaluate(frame, by);
        return new(Pick(first.Values, second.Values), (first.Derivatives ?? second.Derivatives) is null ? null : Pick(first.Derivatives, second.Derivatives));
    }

    public override Func<TRow, double> Compile<TRow>(Func<Input, Func<TRow, double>> read)
    {
        Func<TRow, double>[] parts = Array.ConvertAll(Operands, operand => operand.Compile(read));
        return row => parts[0](row) is var holds && double.IsNaN(holds) ? holds : parts[holds != 0 ? 1 : 2](row);
    }
}

/// <summary>A step function of its columns, such as a comparison. It has no derivative, and a supposition may give it a value.</summary>
internal sealed class Step(Node node, Expression inner) : Expression(inner)
{
    public Node Node => node;

    /// <summary>Steps of one text are one step.</summary>
    public string Text => field ??= node.ToString();

    public string[] Columns => field ??= [.. Inputs.Select(input => input.Column).Distinct()];

    public override IEnumerable<string> SmoothColumns => [];

    public override IEnumerable<Step> Steps => base.Steps.Prepend(this);

    public override Dual Evaluate(Frame frame, string? by) =>
        new(frame.Supposition?.ValueOf(this) is { } value ? frame.Filled(value) : Operands[0].Evaluate(frame, null).Values, null);

    public override Func<TRow, double> Compile<TRow>(Func<Input, Func<TRow, double>> read) => Operands[0].Compile(read);
}
