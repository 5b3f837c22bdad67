using System.Collections.Immutable;
using ProbitFunctional.Data;

namespace ProbitFunctional;

/// <summary>
/// Named columns of numbers or categories. A table never changes, and any number of threads may use it at once. A fault
/// in a column, such as a typo among numbers, is reported only when a model uses that column.
/// </summary>
public sealed partial class Table
{
    private readonly Dictionary<string, Column> columns = new(StringComparer.Ordinal);
    private readonly ImmutableArray<Chunk> chunks;

    internal Table(Origin origin, Header header, ImmutableArray<Chunk> chunks, ImmutableArray<Warning> warnings, long? firstBlank)
    {
        this.chunks = chunks;
        Origin = origin;
        Warnings = warnings;
        ColumnNames = header.DistinctNames;
        var rows = new int[chunks.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = chunks[i].Rows;
            RowCount += rows[i];
        }

        ChunkRows = rows;
        FirstGap = firstBlank is { } line && chunks is [.., var last] && line < last.Line(last.Rows - 1) ? origin.Place(line) : null;
        for (int slot = 0; slot < header.Kept.Length; slot++)
        {
            string name = header.Names[header.Kept[slot]];
            columns[name] = new Column(origin, name, slot, chunks, header.Problem(name, origin));
        }
    }

    /// <summary>What messages call the table: its file's path, or a description of where it came from.</summary>
    public string Name => Origin.Name;

    /// <summary>The number of rows.</summary>
    public long RowCount { get; }

    /// <summary>The columns' names in order, with those that <see cref="ReadOptions.Columns"/> left unread.</summary>
    public ImmutableArray<string> ColumnNames { get; }

    /// <summary>What was guessed or skipped in reading that could change a result.</summary>
    public ImmutableArray<Warning> Warnings { get; }

    internal Origin Origin { get; }

    /// <summary>The place of the first blank row that was skipped before the last row; null if there is none.</summary>
    internal string? FirstGap { get; }

    /// <summary>The number of rows in each chunk: from 1 to <see cref="Chunk.MaxRows"/>.</summary>
    internal IReadOnlyList<int> ChunkRows { get; }

    /// <summary>
    /// Reads a file of delimited text, which may be compressed with gzip. Its encoding, delimiter, decimal mark and header
    /// are worked out from its content.
    /// </summary>
    /// <exception cref="BadInputException">The file cannot be opened, or is broken or ambiguous.</exception>
    public static Table Read(string path, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        using FileStream stream = FileFormats.Open(path);
        return Read(stream, options, path);
    }

    /// <summary>Reads delimited text from a stream's position to its end, and leaves the stream open.</summary>
    /// <param name="stream">The text, which may be compressed with gzip. It need not be seekable.</param>
    /// <param name="options">What is known of the format, and which columns to read.</param>
    /// <param name="name">What messages call the data.</param>
    /// <exception cref="BadInputException">The text is broken or ambiguous.</exception>
    public static Table Read(Stream stream, ReadOptions? options = null, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return DelimitedText.Read(stream, name ?? "the stream", options ?? new ReadOptions());
    }

    /// <summary>Whether the header has this name.</summary>
    internal bool Has(string name) => columns.ContainsKey(name) || ColumnNames.Contains(name);

    /// <summary>The column of this name.</summary>
    /// <exception cref="BadInputException">It is absent (the nearest name is offered), unread, or named twice.</exception>
    internal Column Column(string name)
    {
        if (columns.TryGetValue(name, out Column? column)
            || columns.TryGetValue(Header.Clean(name), out column))
        {
            return column.Problem is null ? column : throw new BadInputException(column.Problem);
        }

        throw new BadInputException(Has(name)
            ? $"{Name}: the column {SafeText.Quote(name)} was not read. Add it to ReadOptions.Columns."
            : $"{Name} has no column {SafeText.Quote(name)}. {NameAdvice.For(name, ColumnNames)}");
    }

    /// <summary>Where a row came from, to start a message: "heart.csv, line 12".</summary>
    internal string Place(int chunk, int row) => Origin.Place(chunks[chunk].Line(row));
}
