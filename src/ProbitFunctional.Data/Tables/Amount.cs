using System.Globalization;
using System.Text;

namespace ProbitFunctional.Data;

/// <summary>A number as people format it: 12.5%, $1,200.50, 1.200,50 € or ($5).</summary>
/// <param name="Digits">The digits, with their decimal mark and the marks that group them.</param>
/// <param name="Unit">A per cent sign, a currency, or nothing.</param>
/// <param name="IsNegative">Whether it has a minus sign, or the brackets of accounts.</param>
internal readonly record struct Amount(string Digits, string Unit, bool IsNegative)
{
    public bool IsMoney => Unit is not ("" or "%");

    /// <summary>The parts of a cell; null if it is no amount.</summary>
    public static Amount? Of(ReadOnlySpan<char> text)
    {
        // East Asian keyboards give digits and marks of full width.
        text = text.ContainsAnyInRange('０', '９') ? Words.Compose(text.ToString(), NormalizationForm.FormKC) : text;
        bool isBracketed = text is ['(', .., ')'];
        text = isBracketed ? text[1..^1].Trim() : text;
        int signs = TakeSign(ref text, out bool isNegative);
        string unit = TakeUnit(ref text);
        if (unit != "" && text is ['(', .., ')'] && !isBracketed)
        {
            isBracketed = true;
            text = text[1..^1];
        }

        signs += TakeSign(ref text, out bool isNegativeAfterUnit) + (isBracketed ? 1 : 0);

        // Without a currency, brackets as often mark a standard error or a doubtful figure.
        return signs <= 1 && text is [(>= '0' and <= '9') or '.' or ',', ..] && char.IsAsciiDigit(text[^1]) && !(isBracketed && unit is "" or "%")
            ? new Amount(text.ToString(), unit, isNegative || isNegativeAfterUnit || isBracketed)
            : null;
    }

    /// <summary>Whether the text is an optional minus and digits in groups of three, such as 1,234,567.</summary>
    public static bool IsGrouped(ReadOnlySpan<char> text, char mark)
    {
        text = text.StartsWith('-') ? text[1..] : text;
        for (int i = 0; i < text.Length; i++)
        {
            if ((text.Length - i) % 4 == 0 ? text[i] != mark : !char.IsAsciiDigit(text[i]))
            {
                return false;
            }
        }

        return text.Length > 4 && text[0] != '0' && text[0] != mark;
    }

    /// <summary>The text without the marks that group its thousands; null if it has none, or they are out of place.</summary>
    public static string? WithoutGroups(ReadOnlySpan<char> text, char decimalMark)
    {
        ReadOnlySpan<char> whole = text.IndexOf(decimalMark) is >= 0 and int mark ? text[..mark] : text;
        return whole is [.., ('.' or ',' or ' ' or '\'' or '’' or '\u00A0' or '\u202F' or '\u2009') and char group, _, _, _] && IsGrouped(whole, group)
            ? string.Concat(whole.ToString().Replace(group.ToString(), "", StringComparison.Ordinal), text[whole.Length..])
            : null;
    }

    /// <summary>The value under a decimal mark; NaN if the digits do not suit it. 12.5% is exactly what 0.125 is.</summary>
    public double Value(char decimalMark)
    {
        string digits = (WithoutGroups(Digits, decimalMark) ?? Digits) + (Unit == "%" ? "e-2" : "");
        return NumberText.Parse(digits, decimalMark, out double number, out _) == NumberForm.None ? double.NaN : IsNegative ? -number : number;
    }

    private static int TakeSign(ref ReadOnlySpan<char> text, out bool isNegative)
    {
        isNegative = text is ['-' or '−', ..];
        int count = isNegative || text is ['+', ..] ? 1 : 0;
        text = text[count..];
        return count;
    }

    // A currency's sign may have a country in front, as US$ and R$ do.
    private static string TakeUnit(ref ReadOnlySpan<char> text)
    {
        int letters = Math.Max(0, text.IndexOfAnyExceptInRange('A', 'Z'));
        string unit = "";
        if (letters <= 3 && letters < text.Length && IsUnit(text[letters]))
        {
            unit = text[..(letters + 1)].ToString();
            text = text[(letters + 1)..].TrimStart();
        }
        else if (!text.IsEmpty && IsUnit(text[^1]))
        {
            unit = text[^1..].ToString();
            text = text[..^1].TrimEnd();
        }

        return unit;
    }

    private static bool IsUnit(char letter) => letter == '%' || char.GetUnicodeCategory(letter) == UnicodeCategory.CurrencySymbol;
}
