using System.Buffers;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Data;

/// <summary>Takes a narrow float as the shortest decimal that gives it, so that 0.1f is 0.1 and not a little more.</summary>
internal static class SinglePrecision
{
    // A float needs at most nine significant digits, and the search starts from five or six.
    private const int Tries = 5;
    private const double Log10Of2 = 0.30102999566398120;
    private const double Margin = 1e-6;

    // By a float's exponent: the first power of ten to scale it by, or NaN where the last would not be exact.
    private static readonly double[] FirstPowers = [.. Enumerable.Range(-127, 256).Select(exponent =>
        4 - (int)Math.Floor(exponent * Log10Of2) is >= 0 and int first && first + Tries <= NumberText.PowersOfTen.Length ? NumberText.PowersOfTen[first] : double.NaN)];

    public static double Widen(Half value) => Half.IsFinite(value) ? Parse(value.ToString(CultureInfo.InvariantCulture)) : (double)value;

    public static double Widen(float value)
    {
        double quick = MathF.Abs(value) <= 1 << 24 && float.IsInteger(value) ? value : Search(new(value), new(FirstPower(value)))[0];
        return double.IsNaN(quick) ? ThroughText(value) : quick;
    }

    [MethodImpl(Compile.Loop)]
    public static void Widen(ReadOnlySpan<float> values, Span<double> wide)
    {
        int lanes = Vector<double>.Count, whole = values.Length - (values.Length % lanes);
        double[] powers = ArrayPool<double>.Shared.Rent(values.Length);
        for (int i = 0; i < values.Length; i++)
        {
            (wide[i], powers[i]) = (values[i], FirstPower(values[i]));
        }

        for (int i = 0; i < whole; i += lanes)
        {
            Search(new(wide[i..]), new(powers, i)).CopyTo(wide[i..]);
        }

        for (int i = 0; i < values.Length; i++)
        {
            wide[i] = i >= whole || double.IsNaN(wide[i]) ? Widen(values[i]) : wide[i];
        }

        ArrayPool<double>.Shared.Return(powers);
    }

    [MethodImpl(Compile.Inline)]
    private static double FirstPower(float value) => FirstPowers[(BitConverter.SingleToInt32Bits(value) >> 23) & 0xFF];

    /// <summary>
    /// The nearest decimal of the fewest digits that lies within half a float's spacing of each value. It is many times
    /// quicker than text, and gives NaN for a near tie.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private static Vector<double> Search(Vector<double> values, Vector<double> power)
    {
        // Below a power of two the floats lie twice as close, so the narrower side counts, and a miss proves nothing.
        Vector<double> binade = values & new Vector<double>(double.PositiveInfinity), reach = binade / (1 << 24);
        Vector<long> isLopsided = Vector.Equals(Vector.Abs(values), binade), isOpen = Vector<long>.AllBitsSet;
        Vector<double> digits = new(double.NaN), scale = Vector<double>.One;
        Vector<double> sure = reach * Vector.ConditionalSelect(isLopsided, new Vector<double>(0.5 - Margin), new Vector<double>(1 - Margin));
        for (int i = 0; i < Tries; i++, power *= 10)
        {
            Vector<double> rounded = Vector.Round(values * power), miss = Vector.Abs((values * power) - rounded);
            Vector<long> isHit = isOpen & Vector.LessThan(miss, sure * power) & Vector.LessThan(miss, new Vector<double>(0.5 - Margin));
            digits = Vector.ConditionalSelect(isHit, rounded, digits);
            scale = Vector.ConditionalSelect(isHit, power, scale);
            isOpen &= Vector.GreaterThan(miss, reach * power * (1 + Margin));
        }

        return digits / scale;
    }

    private static double ThroughText(float value)
    {
        Span<char> text = stackalloc char[32];
        return float.IsFinite(value) && value.TryFormat(text, out int length, default, CultureInfo.InvariantCulture)
            ? double.Parse(text[..length], CultureInfo.InvariantCulture)
            : value;
    }

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
