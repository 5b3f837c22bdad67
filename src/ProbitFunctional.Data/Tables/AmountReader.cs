using ProbitFunctional.Kernels;

namespace ProbitFunctional.Data;

/// <summary>
/// Reads a column again, now that it is known to be numbers: 12.5%, $1,200.50, N/A and another decimal mark. What is
/// still no number stays text, so that the refusal names the cell that is at fault.
/// </summary>
/// <param name="mark">The decimal mark.</param>
/// <param name="readsLoneGroup">Whether 1,234 with no unit and no decimals may be read as thousands.</param>
/// <param name="readsPercent">Whether the column has no plain number but zero. Among percentages, 5 may be 5% or 500%.</param>
internal sealed class AmountReader(char mark, bool readsLoneGroup, bool readsPercent)
{
    private readonly List<string> lookalikes = [];
    private long lookalikeCells;
    private string? unit;
    private (string Place, string Text, double Value)? example;

    /// <summary>The table with the column read again.</summary>
    public static Table Read(Table table, Column column, char mark, bool readsLoneGroup, List<Warning> warnings)
    {
        var reader = new AmountReader(mark, readsLoneGroup, !column.Ask(new HasOnlyZeros()).Contains(false));
        if (table.Parts is { } parts)
        {
            // The first amount of all decides the unit, so the parts are tried before any is read.
            foreach (AmountReader tried in column.Ask(new Trial(reader.Copy())))
            {
                reader.Add(tried);
            }

            table = table.With(new Column(column.Origin with { DecimalMark = mark }, column.Name, 0, [], column.Traits)).On(parts.Derive(new Rereading(column.Name, reader)));
        }
        else
        {
            table = table.With(reader.Read(column, null));
        }

        reader.Warn(column, warnings);
        return table;
    }

    /// <summary>A reader that takes the same amounts, and has counted nothing.</summary>
    private AmountReader Copy() => new(mark, readsLoneGroup, readsPercent) { unit = unit, example = example };

    /// <summary>Adds what a reader found in the next part.</summary>
    private void Add(AmountReader next)
    {
        unit ??= next.unit == "%" && example is not null ? null : next.unit;
        example ??= next.example;
        lookalikeCells += next.lookalikeCells;
        lookalikes.AddRange([.. next.lookalikes.Except(lookalikes)]);
    }

    private Column Read(Column column, ChunkStore? store) =>
        Column.Beside(column.Chunks, column.Origin with { DecimalMark = mark }, column.Name, column.Traits, store, (index, cells) => Fill(column, index, cells));

    private void Warn(Column column, List<Warning> warnings)
    {
        string name = SafeText.Name(column.Name);
        if (example is var (place, text, value))
        {
            warnings.Add(Warning.Create(
                "formatted-numbers", $"{place}: {name} is {SafeText.Quote(text)}, which was read as {NumberText.Name(value)}, and so were the cells like it."));
        }

        if (lookalikeCells > 0)
        {
            warnings.Add(Warning.Create(
                "markers-guessed",
                $"{column.Origin.Name}: {name} holds numbers, so {NameAdvice.List(lookalikes)} ({Text.whole(lookalikeCells)} of its cells) counted as missing. To confirm that, list the markers in {Setting.Name("ReadOptions.Missing")}."));
        }
    }

    private void Fill(Column column, int index, CellBuilder? cells)
    {
        Chunk chunk = column.Chunks[index];
        Piece piece = chunk.Pieces[column.Slot];
        (string[] words, int[] codes) = (chunk.Words(column.Slot), chunk.Read<int>(piece.Codes));
        (double[] numbers, byte[] zeros) = (chunk.Read<double>(piece.Numbers), chunk.Read<byte>(piece.Zeros));
        bool keepsNumbers = chunk.Origin.DecimalMark == mark || chunk.Origin.IsSheet;
        for (int row = 0; row < chunk.Rows; row++)
        {
            double number = numbers.Length > 0 ? numbers[row] : double.NaN;
            if (codes.Length > 0 && codes[row] >= 0)
            {
                Add(column, cells, words[codes[row]], chunk, row);
            }
            else if (keepsNumbers || double.IsNaN(number))
            {
                cells?.AddNumber(number);
            }
            else
            {
                Add(column, cells, NumberText.Spell(number, zeros.Length > 0 ? zeros[row] : default, chunk.Origin.DecimalMark), chunk, row);
            }
        }
    }

    private void Add(Column column, CellBuilder? cells, string text, Chunk chunk, int row)
    {
        if (NumberText.Parse(text, mark, out double number, out _) != NumberForm.None)
        {
            cells?.AddNumber(number);
        }
        else if (Amount.Of(text) is { } amount && amount.Value(mark) is var value and not double.NaN && Suits(amount))
        {
            example ??= (chunk.Place(row), text, value);
            cells?.AddNumber(value);
        }
        else if (column.Origin.Markers is null && MissingMarkers.IsLookalike(text))
        {
            lookalikeCells++;
            if (!lookalikes.Contains(text))
            {
                lookalikes.Add(text);
            }

            cells?.AddMissing();
        }
        else
        {
            cells?.AddText(text);
        }
    }

    private bool Suits(Amount amount) => amount.Unit == ""
        ? unit != "%" && (readsLoneGroup || !Amount.IsGrouped(amount.Digits, mark == '.' ? ',' : '.') || amount.Digits.Length > "999,999".Length)
        : (amount.IsMoney || (readsPercent && (unit == "%" || example is null))) && amount.Unit == (unit ??= amount.Unit);

    private sealed record HasOnlyZeros : ColumnQuery<bool>
    {
        public override bool Of(Column column) =>
            column.Chunks.All(chunk => Array.TrueForAll(chunk.Read<double>(chunk.Pieces[column.Slot].Numbers), number => number is 0 or double.NaN));
    }

    private sealed record Trial(AmountReader Reader) : ColumnQuery<AmountReader>
    {
        public override AmountReader Of(Column column)
        {
            AmountReader reader = Reader.Copy();
            for (int index = 0; index < column.Chunks.Length; index++)
            {
                reader.Fill(column, index, null);
            }

            return reader;
        }
    }

    private sealed record Rereading(string Column, AmountReader Reader) : Derivation<Table, Table>
    {
        protected override Table From(Table piece, Site site) => piece.With(Reader.Copy().Read(piece.ReadColumns[Column], new(site.Chunks)));
    }
}
