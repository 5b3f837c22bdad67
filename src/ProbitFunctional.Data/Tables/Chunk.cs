using System.Runtime.InteropServices;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Data;

/// <summary>A run of values in a chunk's bytes.</summary>
internal readonly record struct Extent(int Offset, int Count);

/// <summary>One column of one chunk. An extent is empty where no cell needs it.</summary>
/// <param name="Numbers">A double for each cell: NaN where it is missing or text.</param>
/// <param name="Codes">An int for each cell: the index of its word, or -1. An oddly spelled number has a word too.</param>
/// <param name="Zeros">A byte for each cell: the zeros that a number was padded with, as <see cref="NumberText"/> packs them.</param>
/// <param name="WordEnds">Where each word ends in <paramref name="Letters"/>.</param>
/// <param name="Letters">The chunk's distinct words, end to end.</param>
/// <param name="NumberCells">How many cells are numbers.</param>
/// <param name="TextCells">How many cells are text.</param>
/// <param name="HasInfinity">Whether a number is infinite.</param>
internal readonly record struct Piece(
    Extent Numbers, Extent Codes, Extent Zeros, Extent WordEnds, Extent Letters, int NumberCells, int TextCells, bool HasInfinity);

/// <summary>
/// Some thousands of rows, packed into one run of bytes in memory or in a temporary file. Each chunk has its own words,
/// so that a column of identifiers on disk takes no memory.
/// </summary>
internal sealed class Chunk
{
    public const int MaxRows = 8192;

    private readonly Memory<double> memory;
    private readonly SpillFile? file;
    private readonly long place;
    private readonly long firstLine;
    private readonly Extent lineSteps;
    private Piece[] pieces;

    public Chunk(Origin origin, int rows, Piece[] pieces, long firstLine, Extent lineSteps, ReadOnlySpan<byte> bytes, ChunkStore store)
    {
        Origin = origin;
        Rows = rows;
        this.pieces = pieces;
        this.firstLine = firstLine;
        this.lineSteps = lineSteps;
        file = store.FileFor(bytes.Length);
        if (file is null)
        {
            memory = store.Allocate(bytes.Length);
            bytes.CopyTo(MemoryMarshal.AsBytes(memory.Span));
        }
        else
        {
            place = file.Append(bytes);
        }
    }

    /// <summary>The file that the rows came from, which in a folder differs from chunk to chunk.</summary>
    public Origin Origin { get; }

    public int Rows { get; }

    public Piece[] Pieces => pieces;

    public bool IsOnDisk => file is not null;

    /// <summary>The line or row of the source that a row came from.</summary>
    public long Line(int row) => firstLine + (lineSteps.Count == 0 ? row : Read<long>(lineSteps)[row]);

    /// <summary>The <see cref="Line"/> of each row.</summary>
    public long[] Lines()
    {
        long[] lines = lineSteps.Count == 0 ? new long[Rows] : Read<long>(lineSteps);
        for (int row = 0; row < Rows; row++)
        {
            lines[row] = firstLine + (lineSteps.Count == 0 ? row : lines[row]);
        }

        return lines;
    }

    /// <summary>Where a row came from, to start a message.</summary>
    public string Place(int row) => Origin.Place(Line(row));

    /// <summary>The same rows with one column alone, in slot 0. No cell is copied.</summary>
    public Chunk Only(int slot)
    {
        var view = (Chunk)MemberwiseClone();
        view.pieces = [pieces[slot]];
        return view;
    }

    /// <summary>Copies an extent's values from <paramref name="first"/> on, until the span is full.</summary>
    public void Read<T>(Extent extent, int first, Span<T> values)
        where T : unmanaged
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(first + values.Length, extent.Count);
        Span<byte> bytes = MemoryMarshal.AsBytes(values);
        int offset = extent.Offset + (first * System.Runtime.CompilerServices.Unsafe.SizeOf<T>());
        if (file is null)
        {
            MemoryMarshal.AsBytes(memory.Span).Slice(offset, bytes.Length).CopyTo(bytes);
        }
        else
        {
            file.Read(place + offset, bytes);
        }
    }

    public T[] Read<T>(Extent extent)
        where T : unmanaged
    {
        var values = new T[extent.Count];
        Read(extent, 0, values.AsSpan());
        return values;
    }

    /// <summary>A column's distinct words, in the order of their codes.</summary>
    public string[] Words(int slot)
    {
        int[] ends = Read<int>(Pieces[slot].WordEnds);
        char[] letters = Read<char>(Pieces[slot].Letters);
        var words = new string[ends.Length];
        for (int i = 0, start = 0; i < ends.Length; start = ends[i++])
        {
            words[i] = new string(letters, start, ends[i] - start);
        }

        return words;
    }
}
