using ProbitFunctional.Kernels;

namespace ProbitFunctional.Testing;

/// <summary>What one row of weight 1 adds: its log density less a constant, that one's gradient, and vectors whose squares sum to its information.</summary>
internal sealed record RowShare(double Value, double[] Gradient, double[][] Roots);

/// <summary>
/// A family as the textbooks have it, one row at a time, in the parameters that a user reads. The laws judge by this, which
/// shares no code with the library.
/// </summary>
internal abstract class PlainFamily
{
    public virtual bool HasTrials => false;

    /// <summary>Zero unless the response has levels, which are then 0, 1, 2 and so on.</summary>
    public virtual int Levels => 0;

    /// <summary>Whether a posterior has the dispersion as a last parameter.</summary>
    public virtual bool HasDispersion => false;

    public static PlainFamily Of(ResponseFamily given, int levels)
    {
        FamilyKernel kernel = given.Kernel;
        return kernel switch
        {
            Categorical { IsOrdered: true } => new PlainOrdered(Presets.familyOf(kernel) == Family.OrderedProbit ? Family.Probit : Family.Logit, levels),
            Categorical => new PlainMultinomial(levels),
            NegativeBinomial => new PlainNegativeBinomial(),
            { HasTrials: true, IsUsers: false } => new PlainBinomial(Presets.familyOf(kernel with { IsQuasi = false }), kernel.IsQuasi),
            _ => PlainExponential.Of(kernel),
        };
    }

    /// <summary>The number of parameters, for so many columns with the intercept.</summary>
    public virtual int Parameters(int columns) => columns;

    /// <summary>A parameter's place among the columns with the intercept, or −1.</summary>
    public virtual int ColumnOf(int parameter, int columns) => parameter < columns ? parameter : -1;

    /// <summary>With a dispersion of 1. <paramref name="x"/> has the intercept.</summary>
    public abstract RowShare At(double[] x, Row row, IReadOnlyList<double> parameters);

    /// <summary>The whole log-likelihood for the sum of the rows' values, and the dispersion at which it is highest.</summary>
    public abstract (double LogLikelihood, double Dispersion) Whole(double value, IReadOnlyList<Row> rows);

    /// <summary>A response, or NaN outside the parameters' domain. A dispersion, if it is given, follows the parameters.</summary>
    public abstract double Draw(double[] x, Row row, IReadOnlyList<double> parameters, Random random);

    protected static double Eta(double[] x, Row row, IReadOnlyList<double> parameters, int first = 0) => row.Offset + x.Select((value, j) => value * parameters[first + j]).Sum();

    protected static double[] Times(double factor, IEnumerable<double> values) => [.. values.Select(value => factor * value)];

    protected static RowShare OfOnePredictor(double[] x, Terms terms) => new(terms.Value, Times(terms.Score, x), [Times(Math.Sqrt(terms.Curvature), x)]);
}
