using ProbitFunctional.Data;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>A table read through a formula. A block is one of the table's chunks, less the rows that are left out.</summary>
internal sealed class FormulaRows : IRowSource, ITermSource
{
    public required Formula Formula { get; init; }

    /// <summary>The columns that a dot in the formula stands for.</summary>
    public required IReadOnlyList<string> DotColumns { get; init; }

    public required Coding Coding { get; init; }

    public required RowFilter Filter { get; init; }

    public required IReadOnlyDictionary<Variable, LevelReader> Readers { get; init; }

    public required Response Response { get; init; }

    public required Variable? Weights { get; init; }

    public required LevelReader? Clusters { get; init; }

    public required RowLayout Layout { get; init; }

    /// <summary>The kept rows in each chunk of each part. Rows on this machine are one part.</summary>
    public required int[][] PartRows { get; init; }

    public IReadOnlyList<int> BlockRows => field ??= PartRows is [var only] ? only : [.. PartRows.SelectMany(part => part)];

    /// <summary>These rows for each part, if they lie on other machines.</summary>
    public Partitioned? Parts => field ??= Filter.Parts?.Derive(new Encoding(
        Formula.ToString(), [.. DotColumns], Coding.Binder, [.. Coding.Variables], [.. Coding.Variables.Append(Response.Variable).Select(Readers.GetValueOrDefault)], Response, Weights, Clusters, Layout, PartRows));

    /// <summary>In one part, the blocks of the parts before it.</summary>
    public int FirstBlock { get; private init; }

    /// <summary>In one part, the kept rows of the parts before it.</summary>
    private long FirstRow { get; init; }

    public static long Total(IEnumerable<int> blockRows) => blockRows.Sum(rows => (long)rows);

    public static void FillWeights(Variable variable, Frame frame, Span<double> weights)
    {
        frame.CopyValues(variable, weights);
        for (int i = 0; i < weights.Length; i++)
        {
            if (weights[i] < 0)
            {
                throw new BadInputException(
                    $"{frame.Place(i)}: the weight {SafeText.Name(variable.Label)} is {NumberText.Name(weights[i])}, which is negative. "
                    + "A weight says how often its row occurs: correct it, or make it 0 to leave the row out.");
            }
        }
    }

    public TermColumns[] Terms => [.. Coding.ModelTerms.Select(term => new TermColumns(term.Name, [.. Enumerable.Range(term.First, term.Width)], term.Variables))];

    /// <summary>A chunk's kept rows, or one in so many of them.</summary>
    public ChunkReader Read(int chunk, int spacing = 1)
    {
        KeptRows kept = Filter.Keep(chunk);
        if (spacing > 1)
        {
            // Fibonacci hashing takes the rows evenly, and in no period that the data could share.
            long before = FirstRow + Total(BlockRows.Take(chunk));
            int[] places = [.. Enumerable.Range(0, kept.Count).Where(row => unchecked((ulong)(before + row) * 0x9E3779B97F4A7C15) <= ulong.MaxValue / (ulong)spacing).Select(kept.PlaceOf)];
            kept = new(places.Length, places, 0);
        }

        return new(Filter.Table, Readers, chunk, kept);
    }

    /// <summary>How many single trials or observations each row stands for.</summary>
    public double[] Units(Frame frame)
    {
        double[] frequencies = Weights is null ? frame.Ones : frame.Values(Weights);
        if (!Response.HasTrials)
        {
            return frequencies;
        }

        var units = new double[Tile.Capacity];
        Response.Fill(frame, stackalloc double[frame.Rows], units.AsSpan(0, frame.Rows));
        Slot.Multiply(frequencies, units, units, Tile.Capacity);
        return units;
    }

    /// <summary>The levels that a column has in the kept rows.</summary>
    public Category LevelsOf(string name)
    {
        Column column = Filter.Table.Column(name);
        return new LevelSurvey(Filter, false, new Dictionary<string, string>(), Coding.Binder).Present(column, column.Levels(int.MaxValue));
    }

    /// <summary>A column's levels, if the terms take it as a category or only compare it with text; otherwise null.</summary>
    public Category? CategoryOf(string column) =>
        Coding.Variables.FirstOrDefault(variable => variable.PlainColumn == column && variable.Category is not null)?.Category
        ?? (Coding.Variables.Concat(Coding.Offsets).SelectMany(variable => variable.Expression.Inputs).All(input => input.Column != column || input.Texts is not null) ? LevelsOf(column) : null);

    /// <summary>A numeric column in the kept rows, each counted once.</summary>
    public WeightedValues ValuesOf(string column) => new(Filter, Variable.OfColumn(column), null);

    public IRowBlock Open(int block)
    {
        ChunkReader reader = Read(block);
        return new Block(this, reader, Clusters is null ? null : reader.Kept.Pick(Clusters.Read(Filter.Table, block)));
    }

    /// <summary>What was settled over all parts. There is a reader, or null, for each variable and last for the response.</summary>
    private sealed record Encoding(
        string Text, string[] DotColumns, Binder Binder, Variable[] Variables, LevelReader?[] Readers, Response Response, Variable? Weights, LevelReader? Clusters, RowLayout Layout, int[][] PartRows)
        : Derivation<RowFilter, FormulaRows>
    {
        protected override FormulaRows From(RowFilter piece, Site site)
        {
            var formula = Formula.Parse(Text);
            return new()
            {
                Formula = formula,
                DotColumns = DotColumns,
                Coding = new(formula.Expand(DotColumns), Variables, Binder),
                Filter = piece,
                Readers = Variables.Append(Response.Variable).Zip(Readers).Where(pair => pair.Second is not null).ToDictionary(pair => pair.First, pair => pair.Second!),
                Response = Response,
                Weights = Weights,
                Clusters = Clusters,
                Layout = Layout,
                PartRows = [PartRows[site.Part]],
                FirstBlock = PartRows.Take(site.Part).Sum(part => part.Length),
                FirstRow = PartRows.Take(site.Part).Sum(Total),
            };
        }
    }

    private sealed class Block(FormulaRows rows, ChunkReader reader, int[]? clusters) : IRowBlock
    {
        public void Fill(int firstRow, Tile tile)
        {
            var frame = new Frame(reader, firstRow, tile.Rows);
            TermEncoder.Fill(rows.Coding, frame, tile);
            rows.Response.Fill(frame, tile.Response, tile.Trials);
            if (rows.Weights is { } weights)
            {
                FillWeights(weights, frame, tile.Weights);
            }

            for (int i = 0; clusters is not null && i < tile.Rows; i++)
            {
                tile.Clusters[i] = clusters[firstRow + i];
            }
        }

        public void Dispose()
        {
        }
    }
}
