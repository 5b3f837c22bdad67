using System.Runtime.ExceptionServices;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Data;

/// <summary>
/// Parses a file's blocks on several threads, which take turns to read the next one. Of several faults, the first in the
/// file is reported. No thread starts for a small file, and none outlives the call.
/// </summary>
internal sealed class ParallelParse(BlockReader blocks, TextFormat format, ChunkStore store, CancellationToken cancellation)
{
    // Past this the one reader cannot keep the parsers fed.
    private const int MaxThreads = 8;
    private const long BytesPerThread = 16 << 20;

    private readonly Lock gate = new();
    private readonly List<ParsedBlock?> parsed = [];
    private ExceptionDispatchInfo? fault;
    private int faultyBlock = int.MaxValue;
    private long rows;

    /// <summary>Parses all the blocks. The calling thread reports the rows so far after each of its own.</summary>
    public List<ParsedBlock> Run(int expectedRows, Action<long> report)
    {
        var helpers = new List<Thread>();
        Work(expectedRows, block =>
        {
            if (block == 0 && !blocks.IsAtEnd)
            {
                StartHelpers(helpers);
            }

            report(Interlocked.Read(ref rows));
        });
        helpers.ForEach(helper => helper.Join());
        fault?.Throw();
        return parsed!;
    }

    private void StartHelpers(List<Thread> helpers)
    {
        long threads = Math.Min(Math.Min(Environment.ProcessorCount, MaxThreads), SpillFile.MemoryBudget / BytesPerThread);
        while (helpers.Count < threads - 1)
        {
            var helper = new Thread(() => Work(Chunk.MaxRows, null)) { IsBackground = true, Name = "Table.Read" };
            helper.Start();
            helpers.Add(helper);
        }
    }

    private void Work(int expectedRows, Action<int>? afterBlock)
    {
        int index = 0;
        try
        {
            var parser = new BlockParser(format, store, expectedRows);
            byte[] buffer = [];
            while (Take(ref buffer, out index) is { } block)
            {
                ParsedBlock result = parser.Parse(block);
                foreach (Chunk chunk in result.Chunks)
                {
                    Interlocked.Add(ref rows, chunk.Rows);
                }

                lock (parsed)
                {
                    parsed[index] = result;
                }

                afterBlock?.Invoke(index);
            }
        }
        catch (Exception error)
        {
            Fail(index, error);
        }
    }

    private Block? Take(ref byte[] buffer, out int index)
    {
        lock (gate)
        {
            index = parsed.Count;
            cancellation.ThrowIfCancellationRequested();
            if (Volatile.Read(ref fault) is not null || blocks.IsAtEnd)
            {
                return null;
            }

            lock (parsed)
            {
                parsed.Add(null);
            }

            return blocks.Next(format.Separator, ref buffer);
        }
    }

    private void Fail(int block, Exception error)
    {
        lock (parsed)
        {
            if (block < faultyBlock)
            {
                (faultyBlock, fault) = (block, ExceptionDispatchInfo.Capture(error));
            }
        }
    }
}
