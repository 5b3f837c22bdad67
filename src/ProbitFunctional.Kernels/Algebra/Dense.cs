using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.InteropServices.MemoryMarshal;

namespace ProbitFunctional.Kernels;

/// <summary>Arithmetic on vectors of any length, such as one entry for each coefficient.</summary>
internal static class Dense
{
    /// <summary>The right vector may be the longer.</summary>
    [MethodImpl(Compile.Loop)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        right = right[..left.Length];
        ReadOnlySpan<Vector<double>> a = Cast<double, Vector<double>>(left), b = Cast<double, Vector<double>>(right);
        Vector<double> even = default, odd = default;
        for (int i = 0; i < a.Length; i++)
        {
            (even, odd) = (odd, Vector.MultiplyAddEstimate(a[i], b[i], even));
        }

        double sum = Vector.Sum(even + odd);
        for (int i = a.Length * Vector<double>.Count; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    /// <summary>sum += factor × values. The sum may be the longer.</summary>
    [MethodImpl(Compile.Loop)]
    public static void AddScaled(double factor, ReadOnlySpan<double> values, Span<double> sum)
    {
        ReadOnlySpan<Vector<double>> a = Cast<double, Vector<double>>(values);
        Span<Vector<double>> b = Cast<double, Vector<double>>(sum[..values.Length]);
        for (int i = 0; i < a.Length; i++)
        {
            b[i] = Vector.MultiplyAddEstimate(Vector.Create(factor), a[i], b[i]);
        }

        for (int i = a.Length * Vector<double>.Count; i < values.Length; i++)
        {
            sum[i] += factor * values[i];
        }
    }
}
