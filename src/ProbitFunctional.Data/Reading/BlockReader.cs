using System.Globalization;

namespace ProbitFunctional.Data;

/// <summary>Whole records of a file, in the first <paramref name="Length"/> bytes of a buffer.</summary>
internal readonly record struct Block(byte[] Bytes, int Length, long FirstLine, bool IsLast);

/// <summary>
/// Cuts text into blocks of whole records, which can be parsed apart. The cuts depend on the text alone, so a file, a
/// pipe and gzip give the same chunks, whatever the number of threads.
/// </summary>
internal sealed class BlockReader(Stream stream, Origin origin, int blockBytes)
{
    public const int UsualBlockBytes = 1 << 20;

    /// <summary>The longest record: room for 100,000 columns of 40 characters.</summary>
    public const int MaxRecordBytes = 4 << 20;

    // The last block has at least this much of the file's end, so that no cut falls among the footnotes.
    private const int TailBytes = 1 << 16;

    private byte[] rest = [];
    private int restLength;
    private long line = 1;
    private bool isDrained;

    public bool IsAtEnd => isDrained && restLength == 0;

    /// <summary>The number of the next line.</summary>
    public long Line => line;

    /// <summary>Passes over lines, whatever quotes they hold.</summary>
    public void Skip(int lines)
    {
        while (line <= lines && !IsAtEnd)
        {
            restLength = Fill(ref rest, restLength, TailBytes);
            int taken = 0;
            ReadOnlySpan<byte> bytes = rest.AsSpan(0, !isDrained && rest[restLength - 1] == '\r' ? restLength - 1 : restLength);
            for (; line <= lines && bytes[taken..].IndexOfAny("\r\n"u8) is >= 0 and int end; line++)
            {
                taken += end + (rest.AsSpan((taken + end)..restLength).StartsWith("\r\n"u8) ? 2 : 1);
            }

            Keep([], line <= lines ? Math.Max(taken, bytes.Length) : taken);
        }
    }

    /// <summary>The start of the text, with its first lines whole unless they are past the limit.</summary>
    public ReadOnlySpan<byte> Peek(out bool isAll)
    {
        const int Lines = 8;
        for (int size = UsualBlockBytes / 16; !isDrained && size <= 2 * MaxRecordBytes; size *= 2)
        {
            restLength = Fill(ref rest, restLength, size);
            if (Quotes.CountLines(rest.AsSpan(0, restLength)) >= Lines)
            {
                break;
            }
        }

        isAll = isDrained;
        ReadOnlySpan<byte> head = rest.AsSpan(0, restLength);
        return head.Length > MaxRecordBytes && !head[..MaxRecordBytes].ContainsAny("\r\n"u8) ? throw TooLong() : head;
    }

    /// <summary>Reads the next block into the buffer, which grows if need be. One thread calls this at a time.</summary>
    public Block Next(Separator separator, ref byte[] buffer)
    {
        int length = 0;
        for (int size = blockBytes; ; size = Math.Min(2 * size, MaxRecordBytes))
        {
            int reach = size + Math.Min(blockBytes, TailBytes);
            Grow(ref buffer, isDrained ? Math.Min(reach, restLength) : reach);
            int carried = Math.Min(restLength, reach);
            rest.AsSpan(0, carried).CopyTo(buffer);
            length = carried < restLength || isDrained ? carried : Fill(ref buffer, carried, reach);
            bool isLast = isDrained && carried == restLength;
            int whole = Quotes.WholeRecords(buffer.AsSpan(0, isLast ? length : size), separator, isLast, out int open, out bool isBroken);
            Keep(buffer.AsSpan(whole..length), carried);
            if (whole > 0 || length == 0)
            {
                var block = new Block(buffer, whole, line, IsAtEnd);
                line += Quotes.CountLines(buffer.AsSpan(0, whole));
                return block;
            }

            if (isBroken || size == MaxRecordBytes)
            {
                throw open < 0 ? TooLong() : new BadInputException(
                    $"{origin.Place(line + Quotes.CountLines(buffer.AsSpan(0, open)))}: a field starts with a quote (\") that is not closed at the field's end. "
                    + "Close or remove it; inside a quoted field, write a quote twice.");
            }
        }
    }

    private static void Grow(ref byte[] buffer, int size)
    {
        if (buffer.Length < size)
        {
            Array.Resize(ref buffer, size);
        }
    }

    // What was not cut off goes back in front of what was not yet taken.
    private void Keep(ReadOnlySpan<byte> unused, int taken)
    {
        int untaken = restLength - taken;
        Grow(ref rest, unused.Length + untaken);
        Array.Copy(rest, taken, rest, unused.Length, untaken);
        unused.CopyTo(rest);
        restLength = unused.Length + untaken;
    }

    private int Fill(ref byte[] buffer, int length, int size)
    {
        Grow(ref buffer, size);
        while (length < size && !isDrained)
        {
            int read = stream.Read(buffer, length, size - length);
            isDrained = read == 0;
            length += read;
        }

        return length;
    }

    private BadInputException TooLong() => new(string.Create(
        CultureInfo.InvariantCulture,
        $"{origin.Place(line)} is longer than the limit of {MaxRecordBytes >> 20} MiB for a line. Check that the file is delimited text with one row on each line."));
}
