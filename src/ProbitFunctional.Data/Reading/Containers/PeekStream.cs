namespace ProbitFunctional.Data;

/// <summary>
/// Shows a stream's first bytes before they are read, and says how much has been read. A wait for a pipe ends when the
/// token is cancelled. The inner stream stays open.
/// </summary>
internal sealed class PeekStream : ForwardStream
{
    private const int HeadLength = 512;

    private readonly Stream inner;
    private readonly CancellationToken cancellation;
    private readonly long? length;
    private readonly byte[] head = new byte[HeadLength];
    private readonly int headCount;
    private long consumed;

    public PeekStream(Stream inner, CancellationToken cancellation)
    {
        this.inner = inner;
        this.cancellation = cancellation;
        length = inner.CanSeek ? inner.Length - inner.Position : null;
        while (headCount < HeadLength && ReadInner(head, headCount, HeadLength - headCount) is > 0 and int read)
        {
            headCount += read;
        }
    }

    public ReadOnlySpan<byte> Head => head.AsSpan(0, headCount);

    public override double? Fraction => length > 0 ? Math.Min(1, (double)Volatile.Read(ref consumed) / length.Value) : (inner as ForwardStream)?.Fraction;

    /// <summary>Passes over some of the first bytes.</summary>
    public void Skip(int count) => consumed += count;

    public override int Read(byte[] buffer, int offset, int count)
    {
        int read;
        if (consumed < headCount)
        {
            read = Math.Min(count, headCount - (int)consumed);
            Array.Copy(head, consumed, buffer, offset, read);
        }
        else
        {
            // A short head means that the end was seen, and a terminal would wait if it were asked again.
            read = headCount < HeadLength ? 0 : ReadInner(buffer, offset, count);
        }

        consumed += read;
        return read;
    }

    private int ReadInner(byte[] buffer, int offset, int count)
    {
        cancellation.ThrowIfCancellationRequested();
        return inner is ForwardStream || length is not null || !cancellation.CanBeCanceled
            ? inner.Read(buffer, offset, count)
            : inner.ReadAsync(buffer, offset, count, cancellation).WaitAsync(cancellation).GetAwaiter().GetResult();
    }
}
