namespace ProbitFunctional.Data;

/// <summary>
/// Reads a column again, now that it is known to be numbers: 12.5%, $1,200.50, N/A and another decimal mark. What is
/// still no number stays text, so that the refusal names the cell that is at fault.
/// </summary>
/// <param name="column">The column as it was first read.</param>
/// <param name="mark">The decimal mark.</param>
/// <param name="readsLoneGroup">Whether 1,234 with no unit and no decimals may be read as thousands.</param>
internal sealed class AmountReader(Column column, char mark, bool readsLoneGroup)
{
    private readonly List<string> lookalikes = [];
    private long lookalikeCells;
    private string? unit;
    private (string Place, string Text, double Value)? example;

    // Among percentages, a plain 5 may be 5% or 500%.
    private readonly bool readsPercent = column.Chunks.All(
        chunk => Array.TrueForAll(chunk.Read<double>(chunk.Pieces[column.Slot].Numbers), number => number is 0 or double.NaN));

    public Column Read(List<Warning> warnings)
    {
        Column read = column.Refill(column.Origin with { DecimalMark = mark }, Fill);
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

        return read;
    }

    private void Fill(int index, CellBuilder cells)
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
                Add(cells, words[codes[row]], chunk, row);
            }
            else if (keepsNumbers || double.IsNaN(number))
            {
                cells.AddNumber(number);
            }
            else
            {
                Add(cells, NumberText.Spell(number, zeros.Length > 0 ? zeros[row] : default, chunk.Origin.DecimalMark), chunk, row);
            }
        }
    }

    private void Add(CellBuilder cells, string text, Chunk chunk, int row)
    {
        if (NumberText.Parse(text, mark, out double number, out _) != NumberForm.None)
        {
            cells.AddNumber(number);
        }
        else if (Amount.Of(text) is { } amount && amount.Value(mark) is var value and not double.NaN && Suits(amount))
        {
            example ??= (chunk.Place(row), text, value);
            cells.AddNumber(value);
        }
        else if (column.Origin.Markers is null && MissingMarkers.IsLookalike(text))
        {
            lookalikeCells++;
            if (!lookalikes.Contains(text))
            {
                lookalikes.Add(text);
            }

            cells.AddMissing();
        }
        else
        {
            cells.AddText(text);
        }
    }

    private bool Suits(Amount amount) => amount.Unit == ""
        ? unit != "%" && (readsLoneGroup || !Amount.IsGrouped(amount.Digits, mark == '.' ? ',' : '.') || amount.Digits.Length > "999,999".Length)
        : (amount.IsMoney || (readsPercent && (unit == "%" || example is null))) && amount.Unit == (unit ??= amount.Unit);
}
