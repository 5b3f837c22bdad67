using System.Runtime.CompilerServices;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>Some sums over a variable's values and their frequencies, in the order of the rows.</summary>
/// <param name="Length">How many sums there are.</param>
internal abstract record ValuePass(int Length) : Query<RowFilter, double[]>
{
    private Variable? Variable { get; init; }

    private Variable? Weights { get; init; }

    public double[] Sum(RowFilter filter, Variable variable, Variable? weights) => filter.Ask(this with { Variable = variable, Weights = weights }).Aggregate((sums, more) =>
    {
        Merge(sums, more);
        return sums;
    });

    [MethodImpl(Compile.Loop)]
    public sealed override double[] Of(RowFilter piece)
    {
        var sums = new double[Length];
        foreach (Frame frame in piece.Frames())
        {
            double[] values = frame.Values(Variable!);
            double[]? frequencies = Weights is null ? null : frame.Values(Weights);
            for (int i = 0, rows = frame.Rows; i < rows; i++)
            {
                Add(values[i], frequencies?[i] ?? 1, sums);
            }
        }

        return sums;
    }

    protected abstract void Add(double x, double weight, double[] sums);

    protected virtual void Merge(double[] sums, double[] more) => Dense.AddScaled(1, more, sums);
}
