using System.Runtime.CompilerServices;
using ProbitFunctional.Data;

namespace ProbitFunctional;

// The low priority leaves a call with literals, such as [[1], [2]], to the overloads for doubles.
public static partial class Glm
{
    /// <summary>A model of single-precision values. Each is taken as the shortest decimal that gives it, so 0.1f is 0.1.</summary>
    /// <inheritdoc cref="Create(Family, double[,], IReadOnlyList{double}, ModelOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static Model Create(Family family, float[,] x, IReadOnlyList<float> y, ModelOptions? options = null)
    {
        var wide = new double[Given(x).GetLength(0), x.GetLength(1)];
        for (int i = 0; i < wide.GetLength(0); i++)
        {
            for (int j = 0; j < wide.GetLength(1); j++)
            {
                wide[i, j] = SinglePrecision.Widen(x[i, j]);
            }
        }

        return Create(family, wide, Widen(Given(y)), options);
    }

    /// <inheritdoc cref="Create(Family, float[,], IReadOnlyList{float}, ModelOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static Model Create(Family family, float[][] x, IReadOnlyList<float> y, ModelOptions? options = null) =>
        Create(family, Array.ConvertAll(Given(x), row => row is null ? null! : Widen(row)), Widen(Given(y)), options);

    private static double[] Widen(IReadOnlyList<float> values) => [.. values.Select(SinglePrecision.Widen)];
}
