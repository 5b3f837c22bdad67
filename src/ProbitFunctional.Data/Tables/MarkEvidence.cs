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
    private bool isSheet;

    /// <summary>The first cell whose one mark may be a decimal mark or may group thousands.</summary>
    public (string Place, string Text, char Mark, Amount Amount)? Doubt { get; private set; }

    /// <summary>Whether a cell that shows its mark has three decimals, so that 1,234 beside it may be a slip for 1.234.</summary>
    public bool HasThreeDecimals { get; private set; }

    /// <summary>Whether the cells without a mark are of the size that those in doubt have as thousands, as 900 is beside 1,500.</summary>
    public bool SuggestsGroups => bare.Count > 0 && doubtful.Count > 0 && bare.Sum / bare.Count > 2 * doubtful.Sum / doubtful.Count;

    /// <summary>Whether a sheet has typed numbers beside those in doubt, and all of them whole.</summary>
    public bool HasOnlyWholeTypedNumbers => isSheet && bare.Count > 0 && !hasBareFraction;

    public int DoubtfulCells => doubtful.Count;

    private int Cells => points + commas + doubtful.Count;

    public static MarkEvidence Of(Column column)
    {
        var all = new MarkEvidence { isSheet = column.Origin.IsSheet };
        foreach ((int part, MarkEvidence next) in column.Ask(new Survey(EnoughCells)).Index())
        {
            // The part in which the cells become enough is surveyed again, up to that cell.
            int wanted = EnoughCells - all.Cells;
            all.Add(next.Cells < wanted || wanted == EnoughCells ? next : column.Ask(new Survey(wanted), [part]).Single());
            if (all.Cells >= EnoughCells)
            {
                break;
            }
        }

        return all;
    }

    /// <summary>A quick look for numbers such as 900 beside 1.500.</summary>
    public static bool MayBeThousands(Column column) => column.Ask(new FirstChunkMayBeThousands()).FirstOrDefault(answer => answer is not null) == true;

    /// <summary>How many cells can only be read with this mark.</summary>
    public int Showing(char mark) => mark == '.' ? points : commas;

    private static bool IsFraction(double number) => double.IsFinite(number) && !double.IsInteger(number);

    private static bool MayHaveMarks(Chunk chunk, Piece piece) => piece.Codes.Count > 0
        || (!chunk.Origin.IsSheet && (piece.Zeros.Count > 0 || Array.Exists(chunk.Read<double>(piece.Numbers), IsFraction)));

    private void Add(MarkEvidence next)
    {
        (points, commas) = (points + next.points, commas + next.commas);
        doubtful = (doubtful.Sum + next.doubtful.Sum, doubtful.Count + next.doubtful.Count);
        bare = (bare.Sum + next.bare.Sum, bare.Count + next.bare.Count);
        hasBareFraction |= next.hasBareFraction;
        HasThreeDecimals |= next.HasThreeDecimals;
        Doubt ??= next.Doubt;
    }

    private void Add(Chunk chunk, int slot, int enough)
    {
        Piece piece = chunk.Pieces[slot];
        (string[] words, int[] codes) = (chunk.Words(slot), chunk.Read<int>(piece.Codes));
        (double[] numbers, byte[] zeros) = (chunk.Read<double>(piece.Numbers), chunk.Read<byte>(piece.Zeros));
        for (int row = 0; row < chunk.Rows && Cells < enough; row++)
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

    private sealed record Survey(int Enough) : ColumnQuery<MarkEvidence>
    {
        public override MarkEvidence Of(Column column)
        {
            var evidence = new MarkEvidence();
            foreach (Chunk chunk in column.Chunks.TakeWhile(_ => evidence.Cells < Enough).Where(chunk => MayHaveMarks(chunk, chunk.Pieces[column.Slot])))
            {
                evidence.Add(chunk, column.Slot, Enough);
            }

            return evidence;
        }
    }

    /// <summary>Null if there is no chunk.</summary>
    private sealed record FirstChunkMayBeThousands : ColumnQuery<bool?>
    {
        public override bool? Of(Column column) => column.Chunks is [var first, ..] && first.Read<double>(first.Pieces[column.Slot].Numbers) is var numbers
            ? Array.Exists(numbers, number => double.IsInteger(number) && Math.Abs(number) >= 100) && Array.Exists(numbers, IsFraction)
            : null;
    }
}
