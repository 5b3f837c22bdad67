using System.Collections.Immutable;
using ProbitFunctional.Data;
using ProbitFunctional.Kernels;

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
        : this(origin, header.DistinctNames, ColumnsOf(origin, header, chunks), chunks, warnings)
    {
        IgnoresCase = header.IgnoresCase;
        FirstGap = firstBlank is { } line && chunks is [.., var last] && line < last.Line(last.Rows - 1) ? origin.Place(line) : null;
    }

    /// <summary>Of two columns with one name, the later is kept.</summary>
    internal Table(Origin origin, ImmutableArray<string> names, IEnumerable<Column> read, ImmutableArray<Chunk> chunks, ImmutableArray<Warning> warnings)
    {
        this.chunks = chunks;
        Origin = origin;
        Name = origin.Name;
        Warnings = warnings;
        ColumnNames = names;
        var rows = new int[chunks.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = chunks[i].Rows;
            RowCount += rows[i];
        }

        ChunkRows = rows;
        foreach (Column column in read)
        {
            columns[column.Name] = column;
        }
    }

    /// <summary>The path that the table was read from, or a description of where it came from.</summary>
    public string Name { get; private init; }

    /// <summary>The number of rows.</summary>
    public long RowCount { get; private init; }

    /// <summary>The columns' names in order, with those that <see cref="ReadOptions.Columns"/> left unread.</summary>
    public ImmutableArray<string> ColumnNames { get; }

    /// <summary>What was guessed or skipped in reading that could change a result.</summary>
    public ImmutableArray<Warning> Warnings { get; }

    internal Origin Origin { get; }

    /// <summary>The place of the first blank row that was skipped before the last row; null if there is none.</summary>
    internal string? FirstGap { get; init; }

    /// <summary>Whether a name may stand for the one column that differs from it only in letter case.</summary>
    internal bool IgnoresCase { get; init; }

    /// <summary>The rows, for their places.</summary>
    internal ImmutableArray<Chunk> Chunks => Parts is null ? chunks : throw Partitioned.Refusal();

    /// <summary>A table for each part, if the rows lie on other machines.</summary>
    internal Partitioned? Parts { get; private init; }

    /// <summary>The columns that were read, by their exact names, whatever their faults.</summary>
    internal IReadOnlyDictionary<string, Column> ReadColumns => columns;

    /// <summary>The number of rows in each chunk: from 1 to <see cref="Chunk.MaxRows"/>.</summary>
    internal IReadOnlyList<int> ChunkRows => Parts is null ? field : throw Partitioned.Refusal();

    /// <summary>
    /// Reads a file of delimited text, or a folder of parts. A file may be compressed with gzip or zip. Its format,
    /// encoding, delimiter, decimal mark and header are worked out from its content. Workbooks need the package
    /// ProbitFunctional.Excel, and Parquet needs ProbitFunctional.Parquet.
    /// </summary>
    /// <exception cref="BadInputException">The file cannot be opened, or is broken or ambiguous.</exception>
    public static Table Read(string path, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        return ReadContext.Run(options ?? new ReadOptions(), context => DataFiles.Read(path, context)).Named(SafeText.Terminal(path));
    }

    /// <summary>Reads a file's contents from a stream's position to its end, and leaves the stream open.</summary>
    /// <param name="stream">The contents, in any format that <see cref="Read(string, ReadOptions)"/> takes. It need not be seekable.</param>
    /// <param name="options">What is known of the format, and which columns to read.</param>
    /// <param name="name">What messages call the data.</param>
    /// <exception cref="BadInputException">The contents are broken or ambiguous.</exception>
    public static Table Read(Stream stream, ReadOptions? options = null, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        name = SafeText.Terminal(name ?? "the stream");
        return ReadContext.Run(options ?? new ReadOptions(), context => DataFiles.Read(stream, Path.IsPathRooted(name) ? Path.GetFileName(name) : name, context)).Named(name);
    }

    /// <summary>Whether the header has this name.</summary>
    internal bool Has(string name) => columns.ContainsKey(name) || ColumnNames.Contains(name);

    /// <summary>The column of this name.</summary>
    /// <exception cref="BadInputException">It is absent (the nearest name is offered), unread, or named twice.</exception>
    internal Column Column(string name)
    {
        string? found = columns.ContainsKey(name) ? name : Header.Find(name, ColumnNames, IgnoresCase);
        if (found is not null && columns.TryGetValue(found, out Column? column))
        {
            return column.Traits.Problem is { } problem ? throw new BadInputException(problem) : column;
        }

        throw new BadInputException(found is not null
            ? $"{Origin.Name}: the column {SafeText.Quote(name)} was not read. Add it to ReadOptions.Columns."
            : $"{Origin.Name} has no column {SafeText.Quote(name)}. {NameAdvice.For(name, ColumnNames)}"
                + (!Origin.IsTyped && name is ['V', >= '1' and <= '9', ..] && !Has("V1") ? $" If it has no line of names, use {Setting.Name("ReadOptions.NoHeader")}." : ""));
    }

    /// <summary>
    /// The table as a model reads it. In the columns that are taken as numbers, the decimal mark is settled, and amounts
    /// and markers such as N/A are read. Whatever that guesses is added to the warnings.
    /// </summary>
    /// <param name="used">All the columns that the model uses.</param>
    /// <param name="numeric">Those that it takes as numbers.</param>
    /// <exception cref="BadInputException">A column is absent, or its numbers are ambiguous.</exception>
    internal Table For(IEnumerable<string> used, IEnumerable<string> numeric)
    {
        List<Warning> warnings = [.. Warnings];
        if (IgnoresCase && NameAdvice.OtherCase(this, used) is { } otherCase)
        {
            warnings.Add(otherCase);
        }

        (char mark, Table read) = NumericColumns.Settle(this, numeric.Select(Column).Distinct(), warnings);
        return read == this && warnings.Count == Warnings.Length
            ? this
            : read.With(read == this ? Origin : Origin with { DecimalMark = mark, Basis = MarkBasis.Given }, [], [.. warnings.Distinct()], Name);
    }

    internal Table Named(string name) => With(Origin, [], Warnings, name);

    /// <summary>The table with this column in place of the one of its name.</summary>
    internal Table With(Column changed) => With(Origin, [changed], Warnings, Name);

    /// <summary>A table with these columns, whose rows are those of tables on other machines.</summary>
    internal Table On(Partitioned parts)
    {
        Column[] own = [.. columns.Values];
        long[] counts = parts.Ask(new CellCounts([.. columns.Keys])).Aggregate((sum, more) => [.. sum.Zip(more, (a, b) => a + b)]);
        return new(Origin, ColumnNames, own.Select((column, k) => new Column(column, parts, counts[^1], counts[2 * k], counts[(2 * k) + 1])), [], Warnings)
        {
            Name = Name,
            IgnoresCase = IgnoresCase,
            FirstGap = FirstGap,
            Parts = parts,
            RowCount = counts[^1],
        };
    }

    /// <summary>The table with more warnings.</summary>
    internal Table Warn(params Warning?[] more) =>
        Array.Exists(more, warning => warning is not null) ? With(Origin, [], [.. Warnings, .. more.OfType<Warning>()], Name) : this;

    /// <summary>Where a row came from, to start a message: "heart.csv, line 12".</summary>
    internal string Place(int chunk, int row) => Chunks[chunk].Place(row);

    private static Column[] ColumnsOf(Origin origin, Header header, ImmutableArray<Chunk> chunks)
    {
        var read = new Column[header.Kept.Length];
        for (int slot = 0; slot < read.Length; slot++)
        {
            read[slot] = new Column(origin, header.Names[header.Kept[slot]], slot, chunks, header.TraitsOf(header.Kept[slot], origin));
        }

        return read;
    }

    private Table With(Origin origin, Column[] changed, ImmutableArray<Warning> warnings, string name) =>
        new(origin, ColumnNames, [.. columns.Values, .. changed], chunks, warnings) { Name = name, IgnoresCase = IgnoresCase, FirstGap = FirstGap, Parts = Parts, RowCount = RowCount };

    /// <summary>Each column's cells of numbers and of text, and last the rows.</summary>
    private sealed record CellCounts(string[] Columns) : Query<Table, long[]>
    {
        public override long[] Of(Table piece) => [.. Columns.Select(name => piece.columns[name]).SelectMany(column => new[] { column.NumberCells, column.TextCells }), piece.RowCount];
    }
}
