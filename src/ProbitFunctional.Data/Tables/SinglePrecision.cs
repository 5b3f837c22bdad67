using System.Globalization;
using System.Runtime.CompilerServices;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Data;

/// <summary>Takes a narrow float as the shortest decimal that gives it, so that 0.1f is 0.1 and not a little more.</summary>
internal static class SinglePrecision
{
    private const double Log10Of2 = 0.30102999566398120;

    public static double Widen(Half value) => Half.IsFinite(value) ? Parse(value.ToString(CultureInfo.InvariantCulture)) : (double)value;

    [MethodImpl(Compile.Loop)]
    public static void Widen(ReadOnlySpan<float> values, Span<double> wide)
    {
        for (int i = 0; i < values.Length; i++)
        {
            wide[i] = Widen(values[i]);
        }
    }

    [MethodImpl(Compile.Inline)]
    public static double Widen(float value)
    {
        if (!float.IsFinite(value) || (MathF.Abs(value) <= 1 << 24 && float.IsInteger(value)))
        {
            return value;
        }

        // This is many times quicker than going through text. It starts from five or six significant digits, and a
        // float needs at most nine. A tie, and the lopsided rounding interval of a power of two, are left to the text.
        int first = 4 - (int)Math.Floor(MathF.ILogB(value) * Log10Of2);
        if (first >= 0 && first + 4 < NumberText.PowersOfTen.Length && !float.IsPow2(MathF.Abs(value)))
        {
            foreach (double power in NumberText.PowersOfTen.Slice(first, 5))
            {
                double scaled = value * power, digits = Math.Round(scaled);
                if ((float)(digits / power) == value)
                {
                    return Math.Abs(scaled - digits) < 0.499999 ? digits / power : Parse(value.ToString(CultureInfo.InvariantCulture));
                }
            }
        }

        return Parse(value.ToString(CultureInfo.InvariantCulture));
    }

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
