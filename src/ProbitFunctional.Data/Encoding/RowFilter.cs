using ProbitFunctional.Data;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>The rows of one chunk that a model uses.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Places">Their places in the chunk; null if they are all of it.</param>
/// <param name="Dropped">How many others have a missing value. Rows that count for nothing are not among these.</param>
internal readonly record struct KeptRows(int Count, int[]? Places, int Dropped)
{
    public int PlaceOf(int row) => Places is null ? row : Places[row];

    /// <summary>The kept rows' entries of an array that has one for each of the chunk's rows.</summary>
    public T[] Pick<T>(T[] all) => Places is null ? all : Array.ConvertAll(Places, place => all[place]);
}

/// <summary>Decides which rows a model uses. It does so anew for each chunk, so it keeps nothing that grows with the rows.</summary>
internal sealed class RowFilter
{
    private readonly Column[] used;

    /// <summary>The chunks that are known to have no empty row.</summary>
    private readonly bool[] isFull;

    /// <param name="table">The table.</param>
    /// <param name="columns">The columns in which a missing value drops the row.</param>
    /// <param name="weights">The column of weights, if any.</param>
    /// <param name="emptyTests">See <see cref="EmptyTests"/>.</param>
    public RowFilter(Table table, IEnumerable<string> columns, string? weights = null, Variable[][]? emptyTests = null)
    {
        Table = table;
        used = [.. columns.Select(table.Column).Distinct()];
        Weights = weights is null ? null : table.Column(weights);
        EmptyTests = emptyTests ?? [];
        Parts = table.Parts?.Derive(new Filtering([.. used.Select(column => column.Name)], weights, EmptyTests));
        isFull = new bool[Parts is null ? table.ChunkRows.Count : 0];
    }

    public Table Table { get; }

    /// <summary>A filter for each part, if the rows lie on other machines.</summary>
    public Partitioned? Parts { get; }

    /// <summary>The weights. A row of weight zero is no row, whatever else it lacks.</summary>
    private Column? Weights { get; }

    /// <summary>A row in which all the variables of one of these sets are zero is no row.</summary>
    private Variable[][] EmptyTests { get; }

    public IEnumerable<TAnswer> Ask<TAnswer>(Query<RowFilter, TAnswer> query) => query.PutTo(this, Parts);

    /// <summary>For each part, the number of kept rows in each chunk; and how many others have a missing value.</summary>
    public (int[][] BlockRows, long Dropped) Count()
    {
        (int[] BlockRows, long Dropped)[] parts = [.. Ask(new Counting())];
        return (Array.ConvertAll(parts, part => part.BlockRows), parts.Sum(part => part.Dropped));
    }

    /// <summary>All kept rows in order, for variables that are numbers. Each enumeration reads them anew.</summary>
    public IEnumerable<Frame> Frames() =>
        Enumerable.Range(0, Table.ChunkRows.Count).SelectMany(chunk => new ChunkReader(Table, ChunkReader.NoLevels, chunk, Keep(chunk)).Frames());

    public KeptRows Keep(int chunk)
    {
        int rows = Table.ChunkRows[chunk];
        bool mayHaveEmpty = !isFull[chunk] && (Weights is not null || EmptyTests.Length > 0);
        if (!mayHaveEmpty && !Array.Exists(used, column => column.MissingIn(chunk) > 0))
        {
            return new(rows, null, 0);
        }

        var isLeftOut = new bool[rows];
        var numbers = new double[rows];
        if (mayHaveEmpty)
        {
            MarkEmpty(chunk, numbers, isLeftOut);
        }

        int empty = isLeftOut.AsSpan().Count(true);
        isFull[chunk] = empty == 0;
        foreach (Column column in used.Where(column => column.MissingIn(chunk) > 0))
        {
            MarkMissing(column, chunk, numbers, isLeftOut);
        }

        int leftOut = isLeftOut.AsSpan().Count(true);
        return new(rows - leftOut, leftOut == 0 ? null : Others(isLeftOut, rows - leftOut), leftOut - empty);
    }

    /// <summary>The used columns that have missing values, with the most first.</summary>
    public IEnumerable<Column> Incomplete() => used.Where(column => column.MissingCells > 0).OrderByDescending(column => column.MissingCells);

    private void MarkEmpty(int chunk, double[] numbers, bool[] marks)
    {
        Weights?.ReadNumbers(chunk, 0, numbers);
        for (int row = 0; Weights is not null && row < marks.Length; row++)
        {
            marks[row] = numbers[row] == 0;
        }

        foreach (Variable[] test in EmptyTests)
        {
            foreach (Frame frame in new ChunkReader(Table, ChunkReader.NoLevels, chunk, new(marks.Length, null, 0)).Frames())
            {
                if (test[0].Expression.Evaluate(frame, null).Values.AsSpan(0, frame.Rows).Contains(0))
                {
                    MarkZeros(Array.ConvertAll(test, variable => variable.Expression.Evaluate(frame, null).Values), frame, marks);
                }
            }
        }
    }

    private static void MarkZeros(double[][] values, Frame frame, bool[] marks)
    {
        for (int row = 0; row < frame.Rows; row++)
        {
            bool isZero = true;
            foreach (double[] variable in values)
            {
                isZero &= variable[row] == 0;
            }

            marks[frame.PlaceInChunk(row)] |= isZero;
        }
    }

    private static void MarkMissing(Column column, int chunk, double[] numbers, bool[] marks)
    {
        string?[]? cells = column.TextCells > 0 ? column.ReadText(chunk) : null;
        if (cells is null)
        {
            column.ReadNumbers(chunk, 0, numbers);
        }

        for (int row = 0; row < marks.Length; row++)
        {
            marks[row] |= cells is null ? double.IsNaN(numbers[row]) : cells[row] is null;
        }
    }

    private static int[] Others(bool[] marks, int count)
    {
        var places = new int[count];
        for (int row = 0, next = 0; next < count; row++)
        {
            places[next] = row;
            next += marks[row] ? 0 : 1;
        }

        return places;
    }

    private sealed record Filtering(string[] Columns, string? Weights, Variable[][] EmptyTests) : Derivation<Table, RowFilter>
    {
        protected override RowFilter From(Table piece, Site site) => new(piece, Columns, Weights, EmptyTests);
    }

    private sealed record Counting : Query<RowFilter, (int[] BlockRows, long Dropped)>
    {
        public override (int[] BlockRows, long Dropped) Of(RowFilter piece)
        {
            var blockRows = new int[piece.Table.ChunkRows.Count];
            long dropped = 0;
            bool readsCells = piece.Weights is not null || piece.EmptyTests.Length > 0 || piece.Incomplete().Any();
            Workers.Run(blockRows.Length, readsCells ? Environment.ProcessorCount : 1, chunk =>
            {
                KeptRows kept = piece.Keep(chunk);
                blockRows[chunk] = kept.Count;
                Interlocked.Add(ref dropped, kept.Dropped);
            });
            return (blockRows, dropped);
        }
    }
}
