using System.Buffers;
using System.Runtime.InteropServices;

namespace ProbitFunctional.Data;

/// <summary>Collects rows on one thread, and packs them into chunks.</summary>
internal sealed class ChunkBuilder
{
    // These keep a chunk near 8 MB, however many columns there are and however long their text is.
    private const int MaxCells = 1 << 20;
    private const int MaxLetters = 1 << 22;

    private readonly ChunkStore store;
    private readonly ArrayBufferWriter<byte> bytes = new();
    private readonly long[] lineSteps;
    private readonly List<Chunk> chunks = [];
    private long firstLine;
    private int rows;

    /// <param name="origin">The source.</param>
    /// <param name="header">The columns.</param>
    /// <param name="store">Where the chunks go.</param>
    /// <param name="expectedRows">A bound on the rows, if one is known, so that a small table takes little memory.</param>
    public ChunkBuilder(Origin origin, Header header, ChunkStore store, int expectedRows = Chunk.MaxRows)
    {
        this.store = store;
        Origin = origin;
        Cells = new CellBuilder[header.Kept.Length];
        Capacity = Math.Clamp(Math.Min(MaxCells / Math.Max(Cells.Length, 1), expectedRows), 1, Chunk.MaxRows);
        lineSteps = new long[Capacity];
        for (int slot = 0; slot < Cells.Length; slot++)
        {
            Cells[slot] = new CellBuilder(this, header.IsText(header.Kept[slot]));
        }
    }

    public Origin Origin { get; }

    /// <summary>The most rows in a chunk.</summary>
    public int Capacity { get; }

    /// <summary>The columns, by slot. Add one cell to each, and then end the row.</summary>
    public CellBuilder[] Cells { get; }

    /// <summary>The length of all the words in the open chunk.</summary>
    public long Letters { get; set; }

    public void EndRow(long line)
    {
        if (rows == 0)
        {
            firstLine = line;
        }

        lineSteps[rows++] = line - firstLine;
        if (rows == Capacity || Letters > MaxLetters)
        {
            Pack();
        }
    }

    /// <summary>Packs rows that were added a column at a time as one chunk. No row may be open.</summary>
    public Chunk EndChunk(ReadOnlySpan<long> lines)
    {
        firstLine = lines[0];
        for (rows = 0; rows < lines.Length; rows++)
        {
            lineSteps[rows] = lines[rows] - firstLine;
        }

        return TakeChunks()[0];
    }

    /// <summary>Hands over the rows so far. The builder can then be used again.</summary>
    public Chunk[] TakeChunks()
    {
        if (rows > 0)
        {
            Pack();
        }

        Chunk[] taken = [.. chunks];
        chunks.Clear();
        return taken;
    }

    /// <summary>Adds values to the bytes of the chunk that is being packed.</summary>
    public Extent Write<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        var extent = new Extent(bytes.WrittenCount, values.Length);
        bytes.Write(MemoryMarshal.AsBytes(values));
        return extent;
    }

    private void Pack()
    {
        var pieces = new Piece[Cells.Length];
        for (int slot = 0; slot < pieces.Length; slot++)
        {
            pieces[slot] = Cells[slot].Pack();
        }

        Extent steps = lineSteps[rows - 1] == rows - 1 ? default : Write<long>(lineSteps.AsSpan(0, rows));
        chunks.Add(new Chunk(Origin, rows, pieces, firstLine, steps, bytes.WrittenSpan, store));
        bytes.ResetWrittenCount();
        rows = 0;
        Letters = 0;
    }
}
