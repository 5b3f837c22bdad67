using System.Globalization;
using System.Text;

namespace ProbitFunctional.Data;

/// <summary>What the text of a cell means.</summary>
internal static class Words
{
    /// <summary>Gives an accented letter one spelling, whether it was saved as one code point or as two.</summary>
    public static string Compose(string text, NormalizationForm form = NormalizationForm.FormC)
    {
        try
        {
            return Ascii.IsValid(text) ? text : text.Normalize(form);
        }
        catch (ArgumentException)
        {
            // Half a surrogate pair has no normal form.
            return text;
        }
    }

    /// <summary>The truth of yes, no, true or false in any letter case; null for other text.</summary>
    public static bool? Truth(string text) =>
        Is(text, "yes") || Is(text, "true") ? true : Is(text, "no") || Is(text, "false") ? false : null;

    /// <summary>The order of levels: by lower-cased text, ordinally, with ties settled by the text itself.</summary>
    public static void Sort(string[] levels)
    {
        string[] keys = Array.ConvertAll(levels, level => $"{level.ToLowerInvariant()}\0{level}");
        Array.Sort(keys, levels, StringComparer.Ordinal);
    }

    /// <summary>Whether the text is formatted as an amount is: 1,234 or 12% or $5 or (3.50).</summary>
    public static bool IsFormattedNumber(string text)
    {
        bool hasDigit = false;
        ReadOnlySpan<char> body = text.AsSpan().Trim("()").TrimEnd('-');
        foreach (char letter in body)
        {
            if (char.IsDigit(letter))
            {
                hasDigit = true;
            }
            else if (letter is '-' or '+' or '−' ? hasDigit : !IsNumberMark(letter))
            {
                return false;
            }
        }

        return hasDigit && !IsDate(text);
    }

    /// <summary>Whether the text starts as 2024-01-31, 31.01.2024 or 1/31/24 do.</summary>
    public static bool IsDate(string text) => text.Split(' ', 'T')[0].Split('-', '/', '.') is [var a, var b, var c]
        && b.Length is 1 or 2
        && a.Length is 1 or 2 or 4
        && c.Length is 1 or 2 or 4
        && (a + b + c).All(char.IsAsciiDigit);

    private static bool IsNumberMark(char letter) => letter is '.' or ',' or '\'' or '’' or '%' or '．' or '，' or '％'
        || char.IsWhiteSpace(letter)
        || char.GetUnicodeCategory(letter) == UnicodeCategory.CurrencySymbol;

    private static bool Is(string text, string word) => text.Equals(word, StringComparison.OrdinalIgnoreCase);
}
