using System.Collections.Immutable;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Data;

/// <summary>What a column holds, apart from missing values.</summary>
internal enum ColumnKind
{
    /// <summary>Numbers, or nothing at all.</summary>
    Numeric,

    /// <summary>Yes and no, or TRUE and FALSE, in any letter case.</summary>
    Logical,

    /// <summary>Other text.</summary>
    Text,

    /// <summary>Numbers with text among them, or amounts such as 12%. Only factor() takes it as categories.</summary>
    Mixed,
}

/// <summary>One column of a table, read a chunk at a time by any number of threads.</summary>
internal sealed class Column
{
    private const int TellingWords = 1000;

    private readonly Lazy<ColumnKind> kind;

    public Column(Origin origin, string name, int slot, ImmutableArray<Chunk> chunks, ColumnTraits traits)
    {
        Origin = origin;
        Name = name;
        Slot = slot;
        Chunks = chunks;
        Traits = traits;
        foreach (Chunk chunk in chunks)
        {
            NumberCells += chunk.Pieces[slot].NumberCells;
            TextCells += chunk.Pieces[slot].TextCells;
            MissingCells += chunk.Rows;
        }

        MissingCells -= NumberCells + TextCells;
        kind = new Lazy<ColumnKind>(Classify);
    }

    /// <summary>A column whose cells lie on other machines, in the column of this name of each part.</summary>
    public Column(Column like, Partitioned parts, long rows, long numberCells, long textCells)
        : this(like.Origin, like.Name, 0, [], like.Traits) =>
        (Parts, NumberCells, TextCells, MissingCells) = (parts, numberCells, textCells, rows - numberCells - textCells);

    public string Name { get; }

    public ColumnKind Kind => kind.Value;

    public long NumberCells { get; }

    public long TextCells { get; }

    public long MissingCells { get; }

    public Origin Origin { get; }

    public ImmutableArray<Chunk> Chunks => Parts is null ? field : throw Partitioned.Refusal();

    /// <summary>The tables that hold the cells, if they lie on other machines.</summary>
    public Partitioned? Parts { get; }

    public int Slot { get; }

    public ColumnTraits Traits { get; }

    /// <summary>Whether the user asked for its cells as they are written.</summary>
    public bool IsText => Traits.IsText;

    /// <summary>The levels in the order that an enumeration or a Parquet file declares, used or not; otherwise empty.</summary>
    public ImmutableArray<string> DeclaredLevels => Traits.DeclaredLevels;

    /// <summary>A column for the rows of these chunks. <paramref name="fill"/> adds the cells of one chunk, given its index.</summary>
    public static Column Beside(ImmutableArray<Chunk> rows, Origin origin, string name, ColumnTraits traits, ChunkStore? store, Action<int, CellBuilder> fill)
    {
        store ??= ChunkStore.For(rows.Any(chunk => chunk.IsOnDisk) ? Storage.Disk : Storage.Auto);
        var header = new Header([name], null);
        header.ReadAsText(traits.IsText ? [name] : null);
        var chunks = ImmutableArray.CreateBuilder<Chunk>(rows.Length);
        ChunkBuilder? builder = null;
        foreach ((int index, Chunk chunk) in rows.Index())
        {
            if (builder is null || builder.Origin.Name != chunk.Origin.Name || builder.Capacity < chunk.Rows)
            {
                builder = new(chunk.Origin with { DecimalMark = origin.DecimalMark }, header, store, chunk.Rows);
            }

            fill(index, builder.Cells[0]);
            chunks.Add(builder.EndChunk(chunk.Lines()));
        }

        return new(origin, name, 0, chunks.MoveToImmutable(), traits);
    }

    /// <summary>The answer of each part, or of those chosen; of a column on this machine, the one answer.</summary>
    public IEnumerable<TAnswer> Ask<TAnswer>(ColumnQuery<TAnswer> query, int[]? parts = null) =>
        Parts is null ? new[] { query.Of(this) } : Parts.Ask(query with { Column = Name }, parts);

    /// <summary>Whether a cell is this number.</summary>
    public bool Has(double number) => Ask(new HasNumber(number)).Contains(true);

    /// <summary>How many of a chunk's cells are missing. This reads no cell.</summary>
    public int MissingIn(int chunk) =>
        Chunks[chunk].Rows - Chunks[chunk].Pieces[Slot].NumberCells - Chunks[chunk].Pieces[Slot].TextCells;

    /// <summary>Checks that <see cref="ReadNumbers"/> gives every value: the column is numeric and finite, or logical.</summary>
    /// <exception cref="BadInputException">It names the first cell that is text or infinite.</exception>
    public void RequireNumbers()
    {
        if (Kind != ColumnKind.Logical && ColumnFaults.NotFiniteNumbers(this) is { } message)
        {
            throw new BadInputException(message);
        }
    }

    /// <summary>
    /// Fills the span with a chunk's numbers from <paramref name="firstRow"/> on: NaN where a cell is missing or text,
    /// and 0 or 1 in a logical column.
    /// </summary>
    public void ReadNumbers(int chunk, int firstRow, Span<double> numbers)
    {
        Chunk source = Chunks[chunk];
        Piece piece = source.Pieces[Slot];
        if (piece.NumberCells > 0)
        {
            source.Read(piece.Numbers, firstRow, numbers);
        }
        else if (piece.TextCells > 0 && Kind == ColumnKind.Logical)
        {
            double[] truths = Array.ConvertAll(source.Words(Slot), word => Words.Truth(word) == true ? 1.0 : 0.0);
            var codes = new int[numbers.Length];
            source.Read(piece.Codes, firstRow, codes.AsSpan());
            for (int row = 0; row < codes.Length; row++)
            {
                numbers[row] = codes[row] < 0 ? double.NaN : truths[codes[row]];
            }
        }
        else
        {
            numbers.Fill(double.NaN);
        }
    }

    /// <summary>
    /// The column as categories, of any kind: numbers by value, logical words whatever their case, and other cells by
    /// their text. Each call reads the whole column.
    /// </summary>
    /// <exception cref="BadInputException">There are more than <paramref name="limit"/> levels.</exception>
    public Levels Levels(int limit) => Data.Levels.Of(this, Kind, limit);

    /// <summary>A chunk's cells as written, with null where one is missing.</summary>
    public string?[] ReadText(int chunk)
    {
        Chunk source = Chunks[chunk];
        Piece piece = source.Pieces[Slot];
        string[] words = source.Words(Slot);
        int[] codes = source.Read<int>(piece.Codes);
        double[] numbers = source.Read<double>(piece.Numbers);
        byte[] zeros = source.Read<byte>(piece.Zeros);
        var cells = new string?[source.Rows];
        for (int row = 0; row < cells.Length; row++)
        {
            if (codes.Length > 0 && codes[row] >= 0)
            {
                cells[row] = words[codes[row]];
            }
            else if (numbers.Length > 0 && !double.IsNaN(numbers[row]))
            {
                cells[row] = NumberText.Spell(numbers[row], zeros.Length > 0 ? zeros[row] : default, source.Origin.DecimalMark);
            }
        }

        return cells;
    }

    private ColumnKind Classify()
    {
        if (TextCells == 0 || NumberCells > 0)
        {
            return TextCells == 0 ? ColumnKind.Numeric : ColumnKind.Mixed;
        }

        if (IsText)
        {
            return ColumnKind.Text;
        }

        (bool AreTruths, string[] First)[] parts = [.. Ask(new FirstWords())];
        if (Array.TrueForAll(parts, part => part.AreTruths))
        {
            return ColumnKind.Logical;
        }

        // The first words settle it, and a typo among amounts must not make them categories.
        string[] first = [.. parts.SelectMany(part => part.First).Take(TellingWords)];
        return !Origin.IsTyped && 2 * first.Count(Words.IsFormattedNumber) > first.Length ? ColumnKind.Mixed : ColumnKind.Text;
    }

    private sealed record FirstWords : ColumnQuery<(bool AreTruths, string[] First)>
    {
        public override (bool AreTruths, string[] First) Of(Column column)
        {
            IEnumerable<string> words = column.Chunks.SelectMany(chunk => chunk.Words(column.Slot));
            return (words.All(word => Words.Truth(word) is not null), [.. words.Where(word => !MissingMarkers.IsLookalike(word)).Take(TellingWords)]);
        }
    }

    private sealed record HasNumber(double Number) : ColumnQuery<bool>
    {
        public override bool Of(Column column) => column.Chunks.Any(chunk => chunk.Read<double>(chunk.Pieces[column.Slot].Numbers).Contains(Number));
    }
}
