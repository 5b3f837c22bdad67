using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Data;

/// <summary>How a cell's text relates to a number.</summary>
internal enum NumberForm
{
    /// <summary>It is not a number.</summary>
    None,

    /// <summary>It is a finite number, and <see cref="NumberText.Spell"/> gives the text back or the text is plainly a measurement.</summary>
    Plain,

    /// <summary>It is a number whose text must be kept: 1E5, +1, Inf, or a whole number too long for a double.</summary>
    Spelled,
}

/// <summary>
/// Numbers from text and back. A code such as 007 or 250.10 may later be wanted as a category, so the zeros that pad a
/// number are kept in one byte: those in front in its high half, and those that end the fraction in its low half.
/// </summary>
internal static class NumberText
{
    /// <summary>2^53: whole numbers below it are exact in a double.</summary>
    public const double ExactLimit = 9007199254740992;

    private const int ExactDigits = 15;
    private const int MaxLength = 400;

    /// <summary>Up to 10^22, the last that is exact in a double.</summary>
    public static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22];

    /// <summary>Reads text that has no white space around it, correctly rounded.</summary>
    public static NumberForm Parse(ReadOnlySpan<char> text, char decimalMark, out double number, out byte padding) =>
        TryParsePlain(text, decimalMark, out number, out padding) ? NumberForm.Plain : ParseAny(text, decimalMark, out number);

    /// <summary>Quickly reads the usual forms, such as -12, 0.25 and 1.5e-07, of up to 19 digits. It declines the rest.</summary>
    [MethodImpl(Compile.Inline)]
    public static bool TryParsePlain(ReadOnlySpan<char> text, char decimalMark, out double number, out byte padding)
    {
        number = 0;
        padding = 0;
        if (text.IsEmpty)
        {
            return false;
        }

        int sign = text[0] == '-' ? 1 : 0;
        text = text[sign..];
        ulong digits = 0;
        int whole = AddDigits(text, 0, ref digits);
        int end = whole;
        int decimals = 0;
        if ((uint)whole < (uint)text.Length && text[whole] == decimalMark)
        {
            end = AddLastDigits(text, whole + 1, ref digits);
            decimals = end - whole - 1;
        }

        if (end == text.Length && whole + decimals is > 0 and <= ExactDigits)
        {
            number = Quotient(digits, decimals);
        }
        else if (double.IsNaN(number = LongForm(text, end, whole, digits)))
        {
            return false;
        }

        number = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(number) | ((long)sign << 63));
        if (end == text.Length && ((whole > 1 && text[0] == '0') || (decimals > 0 && text[^1] == '0')))
        {
            padding = Padding(text, whole, decimals);
        }

        return true;
    }

    /// <summary>The shortest text that reads back as the number, as the name of a level.</summary>
    public static string Name(double number)
    {
        string text = number.ToString("R", CultureInfo.InvariantCulture);
        return text.Contains('E') && Math.Abs(number) is >= 1e-15 and < ExactLimit
            ? decimal.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture).ToString(CultureInfo.InvariantCulture)
            : text;
    }

    /// <summary>The text that a plain number was read from.</summary>
    public static string Spell(double number, byte padding, char decimalMark)
    {
        string text = Name(number);
        if (padding != 0)
        {
            int trailing = padding & 15;
            text = text.Insert(double.IsNegative(number) ? 1 : 0, new string('0', padding >> 4))
                + (trailing > 0 && !text.Contains('.') ? "." : "")
                + new string('0', trailing);
        }

        return text.Replace('.', decimalMark);
    }

    [MethodImpl(Compile.Inline)]
    private static int AddDigits(ReadOnlySpan<char> text, int at, ref ulong digits)
    {
        for (uint digit; (uint)at < (uint)text.Length && (digit = (uint)(text[at] - '0')) <= 9; at++)
        {
            digits = (digits * 10) + digit;
        }

        return at;
    }

    /// <summary>As <see cref="AddDigits"/>, but eight at a time where they run to the end, as a fraction's usually do.</summary>
    [MethodImpl(Compile.Inline)]
    private static int AddLastDigits(ReadOnlySpan<char> text, int at, ref ulong digits)
    {
        const int Lanes = 8;

        // Multiplying by this adds a word's four lanes into its top one.
        const ulong Gather = 0x0001_0001_0001_0001;
        ReadOnlySpan<uint> shifts = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];
        while (at < text.Length && text.Length >= Lanes)
        {
            // The last eight characters may reach back before these digits. Those lanes count as zeros.
            int count = Math.Min(Lanes, text.Length - at);
            Vector128<ushort> letters = Vector128.Create(MemoryMarshal.Cast<char, ushort>(text.Slice(at + count - Lanes, Lanes)));
            Vector128<ushort> values = (letters - Vector128.Create((ushort)'0'))
                & Vector128.GreaterThanOrEqual(Vector128<ushort>.Indices, Vector128.Create((ushort)(Lanes - count)));
            if (Vector128.GreaterThanAny(values, Vector128.Create((ushort)9)))
            {
                break;
            }

            Vector128<ulong> halves = (values * Vector128.Create((ushort)1000, 100, 10, 1, 1000, 100, 10, 1)).AsUInt64();
            digits = (digits * shifts[count]) + (((halves[0] * Gather) >> 48) * 10_000) + ((halves[1] * Gather) >> 48);
            at += count;
        }

        return AddDigits(text, at, ref digits);
    }

    // Both are exact, so their quotient is correctly rounded (Clinger, 1990).
    [MethodImpl(Compile.Inline)]
    private static double Quotient(ulong digits, int scale) => (long)digits / PowersOfTen[scale];

    /// <summary>The value of digits that are many, or have an exponent from <paramref name="end"/> on; NaN to decline.</summary>
    [MethodImpl(Compile.Loop)]
    private static double LongForm(ReadOnlySpan<char> text, int end, int whole, ulong digits)
    {
        int decimals = Math.Max(0, end - whole - 1), scale = decimals;
        if (whole + decimals == 0
            || (whole + decimals > 19 && whole + decimals - text[..end].IndexOfAnyInRange('1', '9') > 18)
            || (end < text.Length && (decimals == 0 || !TryApplyExponent(text[end..], ref scale)))
            || (uint)scale >= (uint)PowersOfTen.Length)
        {
            return double.NaN;
        }

        return digits < (ulong)ExactLimit ? Quotient(digits, scale)
            : decimals > 0 && TryDivide(digits, PowersOfTen[scale], out double number) ? number
            : double.NaN;
    }

    private static bool TryApplyExponent(ReadOnlySpan<char> text, ref int scale)
    {
        int start = text is [_, '-' or '+', ..] ? 2 : 1;
        ulong exponent = 0;
        bool isExponent = text[0] is 'e' or 'E' && text.Length - start is >= 1 and <= 3 && AddDigits(text, start, ref exponent) == text.Length;
        scale += isExponent && text[1] == '-' ? (int)exponent : -(int)exponent;
        return isExponent;
    }

    // The rounded quotient, corrected by its remainder. It declines where the correction is too near a tie to trust.
    [MethodImpl(Compile.Inline)]
    private static bool TryDivide(ulong digits, double power, out double number)
    {
        const ulong LowBits = (1 << 11) - 1;
        double high = digits & ~LowBits;
        double quotient = high / power;
        double correction = (Math.FusedMultiplyAdd(-quotient, power, high) + (long)(digits & LowBits)) / power;
        number = quotient + (correction * (1 + 1e-12));
        return number == quotient + (correction * (1 - 1e-12));
    }

    [MethodImpl(Compile.Loop)]
    private static byte Padding(ReadOnlySpan<char> text, int whole, int decimals)
    {
        int leading = 0;
        while (leading < Math.Min(whole - 1, 15) && text[leading] == '0')
        {
            leading++;
        }

        int trailing = 0;
        while (trailing < Math.Min(decimals, 15) && text[^(trailing + 1)] == '0')
        {
            trailing++;
        }

        return (byte)((leading << 4) | trailing);
    }

    private static NumberForm ParseAny(ReadOnlySpan<char> text, char decimalMark, out double number)
    {
        number = 0;
        if (text.IsEmpty || text.Length > MaxLength)
        {
            return NumberForm.None;
        }

        if (!char.IsAsciiDigit(text[^1]) && text[^1] != decimalMark)
        {
            ReadOnlySpan<char> word = text[0] is '-' or '+' ? text[1..] : text;
            number = text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
            return word is "Inf" or "inf" or "Infinity" or "infinity" or "∞" ? NumberForm.Spelled : NumberForm.None;
        }

        if (!char.IsAsciiDigit(text[0]) && text[0] != decimalMark && text[0] is not ('-' or '+' or '−'))
        {
            return NumberForm.None;
        }

        bool hasMark = text.Contains(decimalMark);
        bool isNumber = decimalMark == '.' && text[0] != '−'
            ? double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number)
            : TryParseRewritten(text, decimalMark, out number);
        return !isNumber ? NumberForm.None : hasMark && double.IsFinite(number) ? NumberForm.Plain : NumberForm.Spelled;
    }

    private static bool TryParseRewritten(ReadOnlySpan<char> text, char decimalMark, out double number)
    {
        number = 0;
        Span<char> invariant = stackalloc char[text.Length];
        text.Replace(invariant, decimalMark, '.');
        invariant.Replace('−', '-');
        return (decimalMark == '.' || !text.Contains('.'))
            && double.TryParse(invariant, NumberStyles.Float, CultureInfo.InvariantCulture, out number);
    }
}
