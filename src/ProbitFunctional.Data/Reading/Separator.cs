using nietras.SeparatedValues;

namespace ProbitFunctional.Data;

/// <summary>What stands between fields: one character, or in aligned columns a run of spaces and tabs.</summary>
/// <param name="Character">The character; a space for aligned columns.</param>
/// <param name="Gap">In aligned columns, the fewest spaces that part two fields. With 2, a field may hold single spaces.</param>
internal sealed record Separator(char Character, int Gap = 1)
{
    public bool IsAligned => Character == ' ';

    public string Description => Character switch
    {
        ',' => "commas",
        ';' => "semicolons",
        '\t' => "tabs",
        ' ' => "spaces",
        _ => $"\"{Character}\"",
    };

    /// <summary>Whether Sep can split at the character, and no number or quoted field is mistaken for it.</summary>
    public static bool IsAllowed(char character) =>
        character is '\t' or (>= ' ' and <= '~') && character is not ('"' or '#' or '.' or '-') && !char.IsAsciiLetterOrDigit(character);

    /// <summary>Splits whole records into fields, which keep their quotes and padding. The text may be overwritten.</summary>
    public SepReader Split(char[] text, int length)
    {
        var options = new SepReaderOptions(new Sep(IsAligned ? '\t' : Character))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            DisableFastFloat = true,
        };
        return options.From(new CharsReader(text, IsAligned ? GapsToTabs(text.AsSpan(0, length)) : length));
    }

    private int GapsToTabs(Span<char> text)
    {
        int length = 0;
        int spaces = 0;
        bool isQuoted = false;
        foreach (char letter in text)
        {
            if (!isQuoted && letter is ' ' or '\t')
            {
                spaces += letter == ' ' ? 1 : Gap;
                continue;
            }

            if (spaces > 0 && length > 0 && text[length - 1] is not ('\n' or '\r') && letter is not ('\n' or '\r'))
            {
                text[length++] = spaces >= Gap ? '\t' : ' ';
            }

            spaces = 0;
            isQuoted ^= letter == '"';
            text[length++] = letter;
        }

        return length;
    }

    private sealed class CharsReader(char[] text, int length) : TextReader
    {
        private int position;

        public override int Peek() => position < length ? text[position] : -1;

        public override int Read() => position < length ? text[position++] : -1;

        public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

        public override int Read(Span<char> buffer)
        {
            int count = Math.Min(buffer.Length, length - position);
            text.AsSpan(position, count).CopyTo(buffer);
            position += count;
            return count;
        }
    }
}
