namespace ProbitFunctional.Data;

/// <summary>
/// Lets one reader and one writer serve streams that forbid blocking calls, as ASP.NET Core's do. It waits for the
/// asynchronous ones, so it belongs on a thread of its own. Disposal leaves the stream open.
/// </summary>
internal sealed class BlockingStream(Stream inner, CancellationToken token) : Stream
{
    public override bool CanRead => inner.CanRead;

    public override bool CanSeek => inner.CanSeek;

    public override bool CanWrite => inner.CanWrite;

    public override long Length => inner.Length;

    public override long Position
    {
        get => inner.Position;
        set => inner.Position = value;
    }

    public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

    public override void SetLength(long value) => inner.SetLength(value);

    public override int Read(byte[] buffer, int offset, int count) =>
        Inner.ReadAsync(buffer.AsMemory(offset, count), token).AsTask().GetAwaiter().GetResult();

    public override void Write(byte[] buffer, int offset, int count) =>
        Inner.WriteAsync(buffer.AsMemory(offset, count), token).AsTask().GetAwaiter().GetResult();

    public override void Flush() => Inner.FlushAsync(token).GetAwaiter().GetResult();

    /// <summary>A stream need not look at its token.</summary>
    private Stream Inner => token.IsCancellationRequested ? throw new OperationCanceledException(token) : inner;
}
