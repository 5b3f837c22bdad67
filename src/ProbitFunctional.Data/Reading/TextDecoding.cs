using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace ProbitFunctional.Data;

/// <summary>
/// From bytes to text. Text of a known encoding is turned into UTF-8 as it is read. Other text is taken as UTF-8, with
/// each byte that is not UTF-8 taken as Windows-1252; so no choice hangs on a byte that may come only in the last row.
/// </summary>
internal static class TextDecoding
{
    /// <summary>What stands for bytes that a known encoding does not allow. It is a noncharacter, so no text has it.</summary>
    public const char Undecodable = '\uFFFF';

    /// <summary>The encoding that the stream's first bytes show, with any byte-order mark passed over; else the given one.</summary>
    public static Encoding? Detect(PeekStream stream, Encoding? given)
    {
        (int mark, Encoding? encoding) = stream.Head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (3, null),
            [0xFF, 0xFE, 0, 0, ..] => (4, Encoding.UTF32),
            [0, 0, 0xFE, 0xFF, ..] => (4, new UTF32Encoding(bigEndian: true, byteOrderMark: false)),
            [0xFF, 0xFE, ..] => (2, Encoding.Unicode),
            [0xFE, 0xFF, ..] => (2, Encoding.BigEndianUnicode),
            [> 0, 0, > 0, 0, ..] => (0, given ?? Encoding.Unicode),
            [0, > 0, 0, > 0, ..] => (0, given ?? Encoding.BigEndianUnicode),
            _ => (0, given),
        };
        stream.Skip(mark);
        return encoding;
    }

    public static Stream ToUtf8(Stream stream, Encoding encoding)
    {
        var marking = (Encoding)encoding.Clone();
        marking.DecoderFallback = new DecoderReplacementFallback(Undecodable.ToString());
        return Encoding.CreateTranscodingStream(stream, marking, Encoding.UTF8, leaveOpen: true);
    }

    /// <summary>Decodes into a span that is at least as long as the bytes, and returns the length of the text.</summary>
    /// <param name="bytes">Whole lines.</param>
    /// <param name="text">Where the text goes.</param>
    /// <param name="firstGuess">The index in the text of the first byte taken as Windows-1252, or -1.</param>
    public static int Decode(ReadOnlySpan<byte> bytes, Span<char> text, out int firstGuess)
    {
        firstGuess = -1;
        int length = 0;
        while (true)
        {
            OperationStatus status = Utf8.ToUtf16(bytes, text[length..], out int read, out int written, replaceInvalidSequences: false);
            length += written;
            if (status == OperationStatus.Done)
            {
                return length;
            }

            firstGuess = firstGuess < 0 ? length : firstGuess;
            text[length++] = Windows1252.Letters[bytes[read]];
            bytes = bytes[(read + 1)..];
        }
    }

    // A class of its own, so that the code pages are loaded only for a file that needs them.
    private static class Windows1252
    {
        public static readonly string Letters =
            CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString([.. Enumerable.Range(0, 256).Select(code => (byte)code)]);
    }
}
