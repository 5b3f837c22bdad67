namespace ProbitFunctional.Kernels;

/// <summary>The slopes, and then the cutpoints, each less the intercept that stands in for the first.</summary>
internal sealed class CutpointLayout(int columns, string[] levels) : ParameterLayout(columns)
{
    private int Slopes => Columns - 1;

    public override string[] Names(string[] columnNames) => [.. columnNames[1..], .. levels.Zip(levels[1..], (below, above) => $"{below}|{above}")];

    public override int ColumnOf(int parameter) => parameter < Slopes ? parameter + 1 : -1;

    public override double[] Report(double[] own) => [.. own[1..Columns], -own[0], .. own[Columns..].Select(cutpoint => cutpoint - own[0])];

    public override double[] Own(double[] reported) =>
        [-reported[Slopes], .. reported[..Slopes], .. reported[Columns..].Select(cutpoint => cutpoint - reported[Slopes])];

    public override double[] ReportChange(double[] own, double[] change) => Report(change);

    public override double[] ReportGradient(double[] own, double[] gradient) =>
        [.. gradient[1..Columns], -gradient[0] - gradient[Columns..].Sum(), .. gradient[Columns..]];
}
