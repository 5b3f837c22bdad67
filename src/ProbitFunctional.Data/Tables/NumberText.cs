using System.Globalization;
using System.Runtime.CompilerServices;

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

    // A whole number of 15 digits and 10^15 are both exact, so their quotient is correctly rounded (Clinger, 1990).
    private const int ExactDigits = 15;
    private const int MaxLength = 400;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>Reads text that has no white space around it, correctly rounded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NumberForm Parse(ReadOnlySpan<char> text, char decimalMark, out double number, out byte padding) =>
        TryParseShort(text, decimalMark, out number, out padding) ? NumberForm.Plain : ParseAny(text, decimalMark, out number);

    /// <summary>Reads the usual form: an optional minus, and up to 15 digits with an optional mark among them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParseShort(ReadOnlySpan<char> text, char decimalMark, out double number, out byte padding)
    {
        number = 0;
        padding = 0;
        if (text.IsEmpty)
        {
            return false;
        }

        int sign = text[0] == '-' ? 1 : 0;
        text = text[sign..];
        long digits = 0;
        int mark = -1;
        for (int i = 0; i < text.Length; i++)
        {
            uint digit = (uint)(text[i] - '0');
            if (digit <= 9)
            {
                digits = (digits * 10) + digit;
            }
            else if (text[i] == decimalMark && mark < 0)
            {
                mark = i;
            }
            else
            {
                return false;
            }
        }

        int whole = mark < 0 ? text.Length : mark;
        int decimals = mark < 0 ? 0 : text.Length - mark - 1;
        if (whole + decimals is 0 or > ExactDigits)
        {
            return false;
        }

        number = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(digits / PowersOfTen[decimals]) | ((long)sign << 63));
        int leading = 0;
        while (leading < whole - 1 && text[leading] == '0')
        {
            leading++;
        }

        int trailing = 0;
        while (trailing < decimals && text[^(trailing + 1)] == '0')
        {
            trailing++;
        }

        padding = (byte)((leading << 4) | trailing);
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
