using System.IO.Compression;
using System.Text;
using ProbitFunctional.Tests.Sampling;

namespace ProbitFunctional.Tests.Services;

public class AsyncStreamTests
{
    private static readonly Table Survey = Table.Read("anes96.csv");
    private static readonly Fit Votes = Glm.FromFormula("vote ~ selfLR + factor(educ)", Survey, Family.Probit).Fit();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_table_is_read_from_a_stream_that_forbids_blocking(bool isCompressed)
    {
        using var bytes = new MemoryStream();
        using (Stream file = File.OpenRead("anes96.csv"), target = isCompressed ? new GZipStream(bytes, CompressionLevel.Fastest) : bytes)
        {
            await file.CopyToAsync(target);
        }

        using var body = new Body(bytes.ToArray());
        Table table = await Table.ReadAsync(body);

        Assert.Equal(Votes.Predict(Survey), Votes.Predict(table));
    }

    [Fact]
    public async Task A_model_is_saved_and_loaded_through_streams_that_forbid_blocking()
    {
        using var blocking = new MemoryStream();
        using var response = new Body([]);
        Votes.ToPredictor().Save(blocking);

        await Votes.SaveAsync(response);
        using var request = new Body(response.Written);
        Predictor loaded = await Predictor.LoadAsync(request);

        Assert.Equal(blocking.ToArray(), response.Written);
        Assert.Equal(Votes.Predict(Survey), loaded.Predict(Survey));
    }

    [Fact]
    public async Task Reports_are_written_to_a_stream_that_forbids_blocking()
    {
        using Body fit = new([]), sample = new([]);

        await Votes.SaveReportAsync(fit);
        await Trial.Votes().TrySample(1, draws: 50).SaveReportAsync(sample);

        Assert.All([fit, sample], page => Assert.EndsWith("</html>", Encoding.UTF8.GetString(page.Written).TrimEnd(), StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_broken_stream_faults_the_task_with_its_name()
    {
        using Body table = new("a,b\n1,2\n\"3,4\n"u8.ToArray()), model = new("{"u8.ToArray());

        Assert.Contains("upload.csv", (await Assert.ThrowsAsync<BadInputException>(() => Table.ReadAsync(table, name: "upload.csv"))).Message, StringComparison.Ordinal);
        await Assert.ThrowsAsync<BadInputException>(() => Predictor.LoadAsync(model));
    }

    [Theory]
    [InlineData("table")]
    [InlineData("load")]
    [InlineData("save")]
    public async Task Cancellation_ends_the_wait_for_a_silent_peer(string work)
    {
        using var source = new CancellationTokenSource();
        using var silent = new Body([], source);

        Task task = work switch
        {
            "table" => Table.ReadAsync(silent, cancellationToken: source.Token),
            "load" => Predictor.LoadAsync(silent, source.Token),
            _ => Votes.SaveAsync(silent, source.Token),
        };

        var error = await Assert.ThrowsAnyAsync<OperationCanceledException>(() => task.WaitAsync(TimeSpan.FromMinutes(1)));
        Assert.Equal((true, source.Token), (task.IsCanceled, error.CancellationToken));
    }

    /// <summary>A body as ASP.NET Core has them. Given a source, it cancels that at the first call, and never answers.</summary>
    private sealed class Body(byte[] content, CancellationTokenSource? impatience = null) : Stream
    {
        private readonly List<byte> written = [];
        private int read;

        public byte[] Written => [.. written];

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => true;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            await Answer(cancellationToken);
            int count = Math.Min(Math.Min(buffer.Length, 5000), content.Length - read);
            content.AsMemory(read, count).CopyTo(buffer);
            read += count;
            return count;
        }

        public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
        {
            await Answer(cancellationToken);
            written.AddRange(buffer.Span);
        }

        public override Task FlushAsync(CancellationToken cancellationToken) => Answer(cancellationToken);

        public override int Read(byte[] buffer, int offset, int count) => throw Forbidden();

        public override void Write(byte[] buffer, int offset, int count) => throw Forbidden();

        public override void Flush() => throw Forbidden();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        private static InvalidOperationException Forbidden() => new("Synchronous operations are disallowed.");

        private async Task Answer(CancellationToken token)
        {
            await Task.Yield();
            await (impatience is null ? Task.CompletedTask : Task.WhenAll(Task.Delay(Timeout.Infinite, token), impatience.CancelAsync()));
        }
    }
}
