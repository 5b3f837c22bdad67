namespace ProbitFunctional.Kernels;

/// <summary>
/// Between a family's own parameters, which are its blocks of coefficients and then its extras, and those that a user
/// reads. Here they are the same. Both are for columns in the user's units, and no method writes to its arguments.
/// </summary>
internal class ParameterLayout(int columns)
{
    protected int Columns { get; } = columns;

    public virtual string[] Names(string[] columnNames) => columnNames;

    /// <summary>The column of a reported parameter, or −1.</summary>
    public virtual int ColumnOf(int parameter) => parameter < Columns ? parameter : -1;

    public virtual double[] Report(double[] own) => own;

    /// <summary>The inverse of <see cref="Report"/>. An entry is not finite where a value is outside its domain.</summary>
    public virtual double[] Own(double[] reported) => reported;

    /// <summary>The change of the reported parameters for a small change of the own ones, from a point.</summary>
    public virtual double[] ReportChange(double[] own, double[] change) => change;

    /// <summary>A gradient by the own parameters at a point, as one by the reported.</summary>
    public virtual double[] ReportGradient(double[] own, double[] gradient) => gradient;
}

/// <summary>The coefficients, and then one positive parameter that is a function of the family's shape.</summary>
internal abstract class ShapeLayout(int columns, string name) : ParameterLayout(columns)
{
    public override string[] Names(string[] columnNames) => [.. columnNames, name];

    public override double[] Report(double[] own) => [.. own[..^1], Reported(own[^1])];

    public override double[] Own(double[] reported) => [.. reported[..^1], reported[^1] > 0 ? Shape(reported[^1]) : double.NaN];

    // An infinite parameter has no change to report.
    public override double[] ReportChange(double[] own, double[] change) =>
        [.. change[..^1], Derivative(own[^1]) is var derivative && double.IsFinite(derivative) ? derivative * change[^1] : 0];

    public override double[] ReportGradient(double[] own, double[] gradient) => [.. gradient[..^1], gradient[^1] / Derivative(own[^1])];

    protected abstract double Reported(double shape);

    protected abstract double Shape(double reported);

    /// <summary>Of <see cref="Reported"/>.</summary>
    protected abstract double Derivative(double shape);
}
