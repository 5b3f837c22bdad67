namespace ProbitFunctional.Data;

/// <summary>What the first cells of a column say of its decimal mark. 4,41 shows the mark, but 4,410 may be a whole number.</summary>
internal sealed class MarkEvidence
{
    private const int EnoughCells = 1000;

    private int points;
    private int commas;
    private (double Sum, int Count) doubtful;
    private (double Sum, int Count) bare;
    private bool hasBareFraction;

    public MarkEvidence(Column column)
    {
        Column = column;
        for (int chunk = 0; chunk < column.Chunks.Length && points + commas + doubtful.Count < EnoughCells; chunk++)
        {
            if (MayHaveMarks(column.Chunks[chunk], column.Chunks[chunk].Pieces[column.Slot]))
            {
                Survey(chunk);
            }
        }
    }

    public Column Column { get; }

    /// <summary>The first cell whose one mark may be a decimal mark or may group thousands.</summary>
    public (string Place, string Text, char Mark, Amount Amount)? Doubt { get; private set; }

    /// <summary>Whether a cell that shows its mark has three decimals, so that 1,234 beside it may be a slip for 1.234.</summary>
    public bool HasThreeDecimals { get; private set; }

    /// <summary>Whether the cells without a mark are of the size that those in doubt have as thousands, as 900 is beside 1,500.</summary>
    public bool SuggestsGroups => bare.Count > 0 && doubtful.Count > 0 && bare.Sum / bare.Count > 2 * doubtful.Sum / doubtful.Count;

    /// <summary>Whether a sheet has typed numbers beside those in doubt, and all of them whole.</summary>
    public bool HasOnlyWholeTypedNumbers => Column.Origin.IsSheet && bare.Count > 0 && !hasBareFraction;

    public int DoubtfulCells => doubtful.Count;

    /// <summary>A quick look for numbers such as 900 beside 1.500.</summary>
    public static bool MayBeThousands(Column column)
    {
        (bool hasHundreds, bool hasFraction) = (false, false);
        foreach (double number in column.Chunks.IsEmpty ? [] : column.Chunks[0].Read<double>(column.Chunks[0].Pieces[column.Slot].Numbers))
        {
            hasHundreds |= double.IsInteger(number) && Math.Abs(number) >= 100;
            hasFraction |= IsFraction(number);
        }

        return hasHundreds && hasFraction;
    }

    /// <summary>How many cells can only be read with this mark.</summary>
    public int Showing(char mark) => mark == '.' ? points : commas;

    private static bool IsFraction(double number) => double.IsFinite(number) && !double.IsInteger(number);

    private static bool MayHaveMarks(Chunk chunk, Piece piece) => piece.Codes.Count > 0
        || (!chunk.Origin.IsSheet && (piece.Zeros.Count > 0 || Array.Exists(chunk.Read<double>(piece.Numbers), IsFraction)));

    private void Survey(int index)
    {
        Chunk chunk = Column.Chunks[index];
        Piece piece = chunk.Pieces[Column.Slot];
        (string[] words, int[] codes) = (chunk.Words(Column.Slot), chunk.Read<int>(piece.Codes));
        (double[] numbers, byte[] zeros) = (chunk.Read<double>(piece.Numbers), chunk.Read<byte>(piece.Zeros));
        for (int row = 0; row < chunk.Rows && points + commas + doubtful.Count < EnoughCells; row++)
        {
            if (codes.Length > 0 && codes[row] >= 0)
            {
                Add(words[codes[row]], chunk, row);
            }
            else if (numbers.Length > 0 && !double.IsNaN(numbers[row]) && chunk.Origin.IsSheet)
            {
                AddBare(numbers[row]);
            }
            else if (numbers.Length > 0 && !double.IsNaN(numbers[row]))
            {
                Add(NumberText.Spell(numbers[row], zeros.Length > 0 ? zeros[row] : default, chunk.Origin.DecimalMark), chunk, row);
            }
        }
    }

    private void Add(string text, Chunk chunk, int row)
    {
        if (Amount.Of(text) is not { } amount)
        {
            return;
        }

        (double withPoint, double withComma) = (amount.Value('.'), amount.Value(','));
        if (double.IsNaN(withPoint) != double.IsNaN(withComma))
        {
            char mark = double.IsNaN(withComma) ? '.' : ',';
            (points, commas) = mark == '.' ? (points + 1, commas) : (points, commas + 1);
            HasThreeDecimals |= amount.Digits is [.., char last, _, _, _] && last == mark;
        }
        else if (withPoint == withComma)
        {
            AddBare(withPoint);
        }
        else if (!double.IsNaN(withPoint))
        {
            Doubt ??= (chunk.Place(row), text, amount.Digits[^4], amount);
            doubtful = (doubtful.Sum + Math.Min(Math.Abs(withPoint), Math.Abs(withComma)), doubtful.Count + 1);
        }
    }

    private void AddBare(double number)
    {
        hasBareFraction |= IsFraction(number);
        bare = number == 0 ? bare : (bare.Sum + Math.Abs(number), bare.Count + 1);
    }
}
