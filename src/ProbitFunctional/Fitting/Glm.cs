using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using ProbitFunctional.Kernels;

namespace ProbitFunctional;

/// <summary>Makes models. A model keeps its own copy of the data, and has an intercept unless you say otherwise.</summary>
public static partial class Glm
{
    /// <summary>A probit model of y, which is 0 or 1, on an intercept and the columns of x.</summary>
    public static Model Probit(double[,] x, IReadOnlyList<double> y) => Create(Family.Probit, x, y);

    /// <inheritdoc cref="Probit(double[,], IReadOnlyList{double})"/>
    public static Model Probit(double[][] x, IReadOnlyList<double> y) => Create(Family.Probit, x, y);

    /// <inheritdoc cref="Probit(double[,], IReadOnlyList{double})"/>
    public static Model Probit(Matrix<double> x, Vector<double> y) => Create(Family.Probit, x, y);

    /// <summary>A logit model of y, which is 0 or 1, on an intercept and the columns of x.</summary>
    public static Model Logit(double[,] x, IReadOnlyList<double> y) => Create(Family.Logit, x, y);

    /// <inheritdoc cref="Logit(double[,], IReadOnlyList{double})"/>
    public static Model Logit(double[][] x, IReadOnlyList<double> y) => Create(Family.Logit, x, y);

    /// <inheritdoc cref="Logit(double[,], IReadOnlyList{double})"/>
    public static Model Logit(Matrix<double> x, Vector<double> y) => Create(Family.Logit, x, y);

    /// <summary>A complementary log-log model of y, which is 0 or 1, on an intercept and the columns of x.</summary>
    public static Model CLogLog(double[,] x, IReadOnlyList<double> y) => Create(Family.CLogLog, x, y);

    /// <inheritdoc cref="CLogLog(double[,], IReadOnlyList{double})"/>
    public static Model CLogLog(double[][] x, IReadOnlyList<double> y) => Create(Family.CLogLog, x, y);

    /// <inheritdoc cref="CLogLog(double[,], IReadOnlyList{double})"/>
    public static Model CLogLog(Matrix<double> x, Vector<double> y) => Create(Family.CLogLog, x, y);

    /// <summary>A Poisson model of the counts y on an intercept and the columns of x.</summary>
    public static Model Poisson(double[,] x, IReadOnlyList<double> y) => Create(Family.Poisson, x, y);

    /// <inheritdoc cref="Poisson(double[,], IReadOnlyList{double})"/>
    public static Model Poisson(double[][] x, IReadOnlyList<double> y) => Create(Family.Poisson, x, y);

    /// <inheritdoc cref="Poisson(double[,], IReadOnlyList{double})"/>
    public static Model Poisson(Matrix<double> x, Vector<double> y) => Create(Family.Poisson, x, y);

    /// <summary>A model of any family, with names, weights, trials, an offset or clusters.</summary>
    /// <param name="family">The distribution of the response, with its link.</param>
    /// <param name="x">One row for each observation, without a column of ones.</param>
    /// <param name="y">The response of each row. For a response with levels, its different numbers are the levels, in order.</param>
    /// <param name="options">What the rows have beside x and y.</param>
    /// <exception cref="BadInputException">Lengths differ, or a value is not finite or is out of range.</exception>
    public static Model Create(Family family, double[,] x, IReadOnlyList<double> y, ModelOptions? options = null) =>
        Create(ResponseFamily.Of(family), x, y, options);

    /// <inheritdoc cref="Create(Family, double[,], IReadOnlyList{double}, ModelOptions)"/>
    public static Model Create(Family family, double[][] x, IReadOnlyList<double> y, ModelOptions? options = null) =>
        Create(ResponseFamily.Of(family), x, y, options);

    /// <inheritdoc cref="Create(Family, double[,], IReadOnlyList{double}, ModelOptions)"/>
    public static Model Create(Family family, Matrix<double> x, Vector<double> y, ModelOptions? options = null) =>
        Create(ResponseFamily.Of(family), x, y, options);

    /// <inheritdoc cref="Create(Family, double[,], IReadOnlyList{double}, ModelOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static Model Create(ResponseFamily family, double[,] x, IReadOnlyList<double> y, ModelOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(x);
        ArgumentNullException.ThrowIfNull(y);
        return Arrays.model(Given(family), Cells.Of(x), y, Extras(options));
    }

    /// <inheritdoc cref="Create(Family, double[,], IReadOnlyList{double}, ModelOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static Model Create(ResponseFamily family, double[][] x, IReadOnlyList<double> y, ModelOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(x);
        ArgumentNullException.ThrowIfNull(y);
        return Arrays.model(Given(family), Arrays.ofJagged(x), y, Extras(options));
    }

    /// <inheritdoc cref="Create(Family, double[,], IReadOnlyList{double}, ModelOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static Model Create(ResponseFamily family, Matrix<double> x, Vector<double> y, ModelOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(x);
        ArgumentNullException.ThrowIfNull(y);
        return Arrays.model(Given(family), Arrays.ofMatrix(x), y.ToArray(), Extras(options));
    }

    private static ArrayExtras Extras(ModelOptions? options) => options is null
        ? Arrays.plain
        : new(options.Intercept, options.Names, options.Weights, options.Trials, options.Offset, options.Clusters, options.Storage, options.SamplingWeights);
}
