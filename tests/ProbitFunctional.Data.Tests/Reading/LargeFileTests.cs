using System.IO.Pipes;
using System.Text;
using ProbitFunctional.Data.Tests.Tables;
using static ProbitFunctional.Data.Tests.Tables.TableText;

namespace ProbitFunctional.Data.Tests.Reading;

public class LargeFileTests
{
    private const int Rows = 150_000;
    private static readonly string Text = "n,g,note\n" + string.Concat(Enumerable.Range(0, Rows).Select(row => $"{row},g{row % 7},\"a\r\n,b\"\r\n"));

    [Theory]
    [InlineData(Storage.Memory)]
    [InlineData(Storage.Disk)]
    public void Rows_parsed_in_parallel_keep_their_order_and_their_lines(Storage storage)
    {
        Table table = Read(Text, new ReadOptions { Storage = storage });

        Assert.Equal(Enumerable.Range(0, Rows).Select(row => (double)row), table.Numbers("n"));
        Assert.Equal(Enumerable.Range(0, Rows).Select(row => $"g{row % 7}"), table.Categories(table.Column("g").Levels(7)));
        Assert.Equal($"t.csv, line {2 * Rows}", table.Place(table.ChunkRows.Count - 1, table.ChunkRows[^1] - 1));
        Assert.All(table.Column("n").Chunks, chunk => Assert.Equal(storage == Storage.Disk, chunk.IsOnDisk));
    }

    [Fact]
    public void Gzip_and_fewer_columns_give_the_chunks_of_the_plain_file() => Assert.Equal(
        Read(Text).ChunkRows, Read(Gzip(Encoding.UTF8.GetBytes(Text)), new ReadOptions { Columns = ["n"] }).ChunkRows);

    [Fact]
    public void Of_many_faults_the_first_is_reported()
    {
        string text = "x,y\n" + string.Concat(Enumerable.Range(2, 5000).Select(line => line >= 2600 ? "1\n" : "1,2\n"));
        for (int run = 0; run < 20; run++)
        {
            Assert.StartsWith("t.csv, line 2600 has", Refusal(() => ReadInBlocks(text, 64)), StringComparison.Ordinal);
        }
    }

    [Fact]
    public void A_store_keeps_chunks_in_memory_until_its_budget_is_spent()
    {
        var store = new ChunkStore(new(new(100)));

        Assert.Null(store.FileFor(100));
        Assert.NotNull(store.FileFor(1));
        store.Abandon();
    }

    [Fact]
    public void Chunks_that_share_slabs_keep_their_own_bytes()
    {
        const int Length = (1 << 20) + 3;
        var store = ChunkStore.For(Storage.Memory);

        Chunk[] chunks = [.. Enumerable.Range(0, 100).AsParallel().AsOrdered().Select(
            mark => new Chunk(new("t", "row", IsTyped: true), 1, [], 1, default, Enumerable.Repeat((byte)mark, Length).ToArray(), store))];

        Assert.All(chunks, (chunk, mark) => Assert.Equal(Length, chunk.Read<byte>(new Extent(0, Length)).AsSpan().Count((byte)mark)));
    }

    [Fact]
    public void Progress_rises_to_the_end_on_the_calling_thread()
    {
        var reports = new List<ReadProgress>();
        int caller = Environment.CurrentManagedThreadId;
        Read(Text, new ReadOptions
        {
            Progress = new Listener(report =>
            {
                Assert.Equal(caller, Environment.CurrentManagedThreadId);
                reports.Add(report);
            }),
        });

        Assert.InRange(reports[0].Rows, 1, Rows - 1);
        Assert.Equal(reports.OrderBy(report => report.Fraction), reports);
        Assert.Equal((Rows, 1), (reports[^1].Rows, reports[^1].Fraction));
    }

    [Fact]
    public void Cancelling_ends_the_reading()
    {
        using var source = new CancellationTokenSource();
        var options = new ReadOptions { CancellationToken = source.Token, Progress = new Listener(_ => source.Cancel()) };
        Assert.ThrowsAny<OperationCanceledException>(() => ReadInBlocks(Text, 4096, options));
    }

    [Fact]
    public void Cancelling_ends_the_wait_for_a_silent_pipe()
    {
        using var writer = new AnonymousPipeServerStream(PipeDirection.Out);
        using var reader = new AnonymousPipeClientStream(PipeDirection.In, writer.ClientSafePipeHandle);
        using var source = new CancellationTokenSource(50);
        Assert.ThrowsAny<OperationCanceledException>(() => Table.Read(reader, new ReadOptions { CancellationToken = source.Token }));
    }

    private sealed class Listener(Action<ReadProgress> listen) : IProgress<ReadProgress>
    {
        public void Report(ReadProgress value) => listen(value);
    }
}
