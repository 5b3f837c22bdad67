using System.IO.Compression;

namespace ProbitFunctional.Data;

/// <summary>
/// Decompresses gzip, and refuses a file that was cut short, which <see cref="GZipStream"/> takes for a whole one. A
/// member of known text is put after the file, and comes out whole only if the file's own members were. Padding
/// after the last member, as tapes and some servers add, is allowed.
/// </summary>
internal sealed class GunzipStream : ForwardStream
{
    private readonly SealedSource source;
    private readonly GZipStream gzip;
    private readonly string name;
    private readonly byte[] window = new byte[1 << 16];
    private int start;
    private int end;
    private long expanded;
    private bool isPadded;

    public GunzipStream(PeekStream file, string name)
    {
        this.name = name;
        using var member = new MemoryStream();
        using (var writer = new GZipStream(member, CompressionLevel.Optimal))
        {
            writer.Write(Seal);
        }

        source = new SealedSource(file, member.ToArray());
        gzip = new GZipStream(source, CompressionMode.Decompress, leaveOpen: true);
    }

    public override double? Fraction => source.Fraction;

    private static ReadOnlySpan<byte> Seal => "end of file, end of file, end of file"u8;

    public override int Read(byte[] buffer, int offset, int count)
    {
        while (!isPadded && end - start <= Seal.Length)
        {
            window.AsSpan(start..end).CopyTo(window);
            (start, end) = (0, end - start);
            int inflated = Inflate();
            if (inflated == 0 && window.AsSpan(0, end).SequenceEqual(Seal))
            {
                return 0;
            }

            isPadded = inflated == 0 && (source.StoppedInPadding() ? true : throw Damaged(null));
            end += inflated;
            Expansion.Check(source.Consumed, expanded += inflated, name);
        }

        int read = Math.Min(count, end - start - (isPadded ? 0 : Seal.Length));
        Array.Copy(window, start, buffer, offset, read);
        start += read;
        return read;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            gzip.Dispose();
            source.Dispose();
        }

        base.Dispose(disposing);
    }

    private int Inflate()
    {
        try
        {
            return gzip.Read(window, end, window.Length - end);
        }
        catch (InvalidDataException error)
        {
            throw Damaged(error);
        }
    }

    private BadInputException Damaged(Exception? cause) =>
        new($"{name} is a gzip file that is damaged or cut short. Copy or compress it again.", cause);

    /// <summary>
    /// The file and then the seal. GZipStream stops at whatever follows a whole member and is no member, without saying
    /// where. So the padding that ends a read is handed over apart, and a stop there has passed over nothing else.
    /// </summary>
    private sealed class SealedSource(PeekStream file, ReadOnlyMemory<byte> seal) : ForwardStream
    {
        private readonly byte[] bytes = new byte[1 << 14];
        private ReadOnlyMemory<byte> unread;
        private bool gavePadding;

        public long Consumed { get; private set; }

        public override double? Fraction => file.Fraction;

        private static ReadOnlySpan<byte> Padding => "\0\r\n \u001A"u8;

        public override int Read(byte[] buffer, int offset, int count)
        {
            if (unread.IsEmpty && (unread = Next()).IsEmpty)
            {
                (unread, seal) = (seal, default);
            }

            ReadOnlySpan<byte> piece = unread.Span[..Math.Min(count, unread.Length)];
            int content = piece.LastIndexOfAnyExcept(Padding) + 1;
            gavePadding = content == 0 && !seal.IsEmpty;
            piece = content > 0 ? piece[..content] : piece;
            piece.CopyTo(buffer.AsSpan(offset));
            unread = unread[piece.Length..];
            Consumed += piece.Length;
            return piece.Length;
        }

        /// <summary>Whether the last read gave only padding, and so does the rest of the file.</summary>
        public bool StoppedInPadding()
        {
            while (gavePadding && !unread.Span.ContainsAnyExcept(Padding))
            {
                if ((unread = Next()).IsEmpty)
                {
                    return true;
                }
            }

            return false;
        }

        private ReadOnlyMemory<byte> Next() => seal.IsEmpty ? default : bytes.AsMemory(0, file.Read(bytes, 0, bytes.Length));
    }
}
