using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.InteropServices.MemoryMarshal;

namespace ProbitFunctional.Kernels;

/// <summary>
/// Arithmetic on slots: one value for each row of a tile. A length is a tile's <see cref="Tile.Padded"/>. These loops
/// are a small share of any pass, so they use the runtime's own width.
/// </summary>
internal static class Slot
{
    [MethodImpl(Compile.Loop)]
    public static double Sum(Span<double> values, int length)
    {
        Vector<double> sum = default;
        foreach (Vector<double> value in Vectors(values, length))
        {
            sum += value;
        }

        return Vector.Sum(sum);
    }

    [MethodImpl(Compile.Loop)]
    public static double SumOfSizes(Span<double> values, int length)
    {
        Vector<double> sum = default;
        foreach (Vector<double> value in Vectors(values, length))
        {
            sum += Vector.Abs(value);
        }

        return Vector.Sum(sum);
    }

    /// <summary>Whether each is 0 or 1. The search is among their bits, which the runtime does in vectors.</summary>
    public static bool IsBinary(ReadOnlySpan<double> values) => !Cast<double, long>(values).ContainsAnyExcept(0, BitConverter.DoubleToInt64Bits(1));

    public static double Dot(Span<double> left, Span<double> right, int length) => Dense.Dot(left[..length], right);

    [MethodImpl(Compile.Loop)]
    public static void Multiply(Span<double> left, Span<double> right, Span<double> product, int length)
    {
        Span<Vector<double>> a = Vectors(left, length), b = Vectors(right, length), c = Vectors(product, length);
        for (int i = 0; i < a.Length; i++)
        {
            c[i] = a[i] * b[i];
        }
    }

    /// <summary>sum += factor × values.</summary>
    public static void AddScaled(double factor, Span<double> values, Span<double> sum, int length) =>
        Dense.AddScaled(factor, values[..length], sum);

    [MethodImpl(Compile.Inline)]
    private static Span<Vector<double>> Vectors(Span<double> values, int length) => Cast<double, Vector<double>>(values[..length]);
}
