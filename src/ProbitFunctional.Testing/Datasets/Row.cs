namespace ProbitFunctional.Testing;

/// <summary>One row of a dataset. <paramref name="X"/> has no entry for the intercept, and nobody writes to it.</summary>
internal sealed record Row(double[] X, double Y, double Trials = 1, double Weight = 1, double Offset = 0)
{
    /// <summary>The column whose coefficient this row keeps finite: 0 for the intercept, then from 1. Null for most rows.</summary>
    public int? Anchors { get; init; }
}
