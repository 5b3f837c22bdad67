using System.IO.Compression;

namespace ProbitFunctional.Data;

/// <summary>
/// Decompresses gzip, and refuses a file that was cut short, which <see cref="GZipStream"/> takes for a whole one. A
/// member of known text is put after the file, and comes out whole only if the file's own members were.
/// </summary>
internal sealed class GunzipStream : ForwardStream
{
    private readonly GZipStream gzip;
    private readonly string name;
    private readonly byte[] window = new byte[1 << 16];
    private int start;
    private int end;

    public GunzipStream(PeekStream source, string name)
    {
        this.name = name;
        using var member = new MemoryStream();
        using (var writer = new GZipStream(member, CompressionLevel.Optimal))
        {
            writer.Write(Seal);
        }

        source.Suffix = member.ToArray();
        gzip = new GZipStream(source, CompressionMode.Decompress, leaveOpen: true);
    }

    private static ReadOnlySpan<byte> Seal => "end of file, end of file, end of file"u8;

    public override int Read(byte[] buffer, int offset, int count)
    {
        while (end - start <= Seal.Length)
        {
            window.AsSpan(start..end).CopyTo(window);
            (start, end) = (0, end - start);
            int inflated = Inflate();
            if (inflated == 0)
            {
                return window.AsSpan(0, end).SequenceEqual(Seal) ? 0 : throw Damaged(null);
            }

            end += inflated;
        }

        int read = Math.Min(count, end - start - Seal.Length);
        Array.Copy(window, start, buffer, offset, read);
        start += read;
        return read;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            gzip.Dispose();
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
}
