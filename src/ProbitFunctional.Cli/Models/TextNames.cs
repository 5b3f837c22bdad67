using System.Globalization;
using System.Text;
using ProbitFunctional.Data;

namespace ProbitFunctional.Cli.Models;

/// <summary>The names by which a user gives an encoding or a delimiter.</summary>
internal static class TextNames
{
    /// <summary>The encoding that the value of --encoding names.</summary>
    public static Encoding EncodingNamed(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        string plain = name.ToLowerInvariant().Replace("-", "", StringComparison.Ordinal).Replace("_", "", StringComparison.Ordinal);
        try
        {
            return plain switch
            {
                "utf8" or "utf8sig" or "utf8bom" => Encoding.UTF8,
                "utf16" or "utf16le" => Encoding.Unicode,
                "utf16be" => Encoding.BigEndianUnicode,
                "latin1" => Encoding.Latin1,
                _ when int.TryParse(plain.Replace("windows", "", StringComparison.Ordinal).Replace("cp", "", StringComparison.Ordinal), NumberStyles.None, CultureInfo.InvariantCulture, out int page) && page > 0 =>
                    Encoding.GetEncoding(page),
                _ => Encoding.GetEncoding(name),
            };
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new BadInputException(
                $"--encoding is {SafeText.Quote(name)}, which is not a known encoding. Try utf-8, utf-16, windows-1252 or shift_jis.", error);
        }
    }

    /// <summary>The character that the value of --delimiter names.</summary>
    public static char DelimiterNamed(string name) => name.ToLowerInvariant() switch
    {
        "tab" or "\\t" => '\t',
        "space" or "spaces" or "whitespace" => ' ',
        "comma" => ',',
        "semicolon" => ';',
        "pipe" => '|',
        [char character] when Separator.IsAllowed(character) => character,
        _ => throw new BadInputException(
            $"--delimiter is {SafeText.Quote(name)}, which cannot separate fields. Give tab, space, or one punctuation mark such as \",\" \";\" or \"|\"."),
    };
}
