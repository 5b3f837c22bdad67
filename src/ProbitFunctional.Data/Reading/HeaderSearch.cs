namespace ProbitFunctional.Data;

/// <summary>Finds the record that holds a table's names, below any titles, notes and group names.</summary>
internal sealed class HeaderSearch
{
    private const int MaxLinesAboveHeader = 100;

    private readonly List<Record> records;
    private readonly int usedColumns;
    private readonly int end;

    public HeaderSearch(List<Record> records)
    {
        this.records = records;
        end = Math.Min(records.Count, MaxLinesAboveHeader);
        Width = Record.UsualWidth(records);
        IsNumeric = new bool[Width];
        for (int field = 0; field < Width; field++)
        {
            (bool isUsed, IsNumeric[field]) = Survey(field);
            usedColumns += isUsed ? 1 : 0;
        }
    }

    /// <summary>The number of fields in most records.</summary>
    public int Width { get; }

    /// <summary>Whether each field mostly holds numbers.</summary>
    public bool[] IsNumeric { get; }

    /// <summary>The first record that is no title.</summary>
    public int FirstFull => Math.Max(0, records.FindIndex(0, end, IsFull));

    /// <summary>R's write.table gives the row names no field in the header, but they are all different.</summary>
    public static bool CouldHaveRowNames(List<Record> rows) => rows.DistinctBy(row => row[0]).Count() == rows.Count;

    /// <summary>Such as 0, 1, 2 from pandas, or years.</summary>
    public static bool CouldBeNumberedNames(Record record) => DistinctNames(record) == record.Filled
        && record.Fields.All(name => !Record.IsNumber(name) || name.All(char.IsAsciiDigit));

    public int Guess()
    {
        int index = FirstFull;
        if (index > 0 && LooksLikeData(records[index]) && Fits(records[index - 1]) && records[index - 1].Filled > 1)
        {
            return index - 1;
        }

        // Notes or group names may be as wide as the table. The names below them are more, or stand apart.
        bool hasNumbers = Array.IndexOf(IsNumeric, true) >= 0;
        for (int next = index + 1; next < end; next++)
        {
            Record record = records[next];
            bool followsGap = record.Line > records[next - 1].NextLine;
            if (Fits(record) && (hasNumbers ? LooksLikeNames(record) : followsGap && records[index].Filled < usedColumns && !RecursBelow(next)))
            {
                int gain = DistinctNames(record) - DistinctNames(records[index]);
                bool isApart = followsGap || records[index].IsComment || records[next - 1].Fields.Length < record.Fields.Length || records[index].Fields.Length < record.Fields.Length;
                bool areQuestions = gain <= 1 && 2 * record.Fields.Count(Prose.IsSentence) >= record.Filled && !records[index].Fields.Any(Prose.IsSentence);
                index = (gain > 0 || (gain == 0 && isApart)) && !(areQuestions && records[index].Filled > 1 && !Prose.IsNote(records[index].Lead)) ? next : index;
            }
            else if ((record.Fields.Length == Width && record.Filled >= usedColumns) || (LooksLikeData(record) && LooksLikeNames(records[index])))
            {
                break;
            }
        }

        return index;
    }

    /// <summary>The record above the rows that has all of two or more wanted names, the guess before others; or null.</summary>
    public int? Naming(IReadOnlyCollection<string>? wanted, int guess)
    {
        if (wanted is not { Count: > 1 })
        {
            return null;
        }

        if (HasAll(records[guess], wanted))
        {
            return guess;
        }

        for (int index = 0; index < end && (index <= guess + 1 || !LooksLikeData(records[index - 1])); index++)
        {
            if (Fits(records[index]) && HasAll(records[index], wanted) && !RecursBelow(index))
            {
                return index;
            }
        }

        return null;
    }

    public bool Fits(Record record) => record.Fields.Length >= Width - 1 && Array.FindLastIndex(record.Fields, name => name.Length > 0) < Width;

    public bool LooksLikeData(Record record) => record.Fields.Length == Width && CountInNumericColumns(record) is ( > 0, 0);

    private static int DistinctNames(Record record) => record.Fields.Where(name => name.Length > 0).Distinct().Count();

    private static bool HasAll(Record record, IReadOnlyCollection<string> wanted)
    {
        var names = new HashSet<string>(Array.ConvertAll(record.Fields, Header.Clean), StringComparer.OrdinalIgnoreCase);
        return wanted.All(name => names.Contains(Header.Clean(name)));
    }

    // The lower half of the rows is past any title. Higher rows count only where it has nothing but missing values.
    private (bool IsUsed, bool IsNumeric) Survey(int field)
    {
        int last = Math.Min(records.Count, 2 * MaxLinesAboveHeader);
        (bool isUsed, int numbers, int values) = (false, 0, 0);
        for (int row = last - 1; row >= last / 2 || (row >= 0 && values == 0); row--)
        {
            if (records[row].Fields.Length == Width && records[row][field] is { Length: > 0 } cell)
            {
                isUsed = true;
                bool isNumber = Record.IsNumber(cell);
                numbers += isNumber ? 1 : 0;
                values += isNumber || !MissingMarkers.IsLookalike(cell) ? 1 : 0;
            }
        }

        return (isUsed, 2 * numbers > values);
    }

    // A title fills few fields. The header fills most, though a column of row names has no name.
    private bool IsFull(Record record) => Fits(record)
        && (2 * record.Filled > usedColumns
            || (2 * (record.Filled + 1) > usedColumns
                && (record[0].Length == 0 || (record.Fields.Length < Width && CouldHaveRowNames(records.FindAll(row => row.Line > record.Line))))));

    private bool LooksLikeNames(Record record) => CountInNumericColumns(record) is (0, > 0);

    // A name is no value of its own column.
    private bool RecursBelow(int index) => records[index].Fields.Index().Any(
        cell => cell.Item.Length > 0 && !IsNumeric.ElementAtOrDefault(cell.Index) && records.Skip(index + 1).Any(row => row[cell.Index] == cell.Item));

    private (int Numbers, int Words) CountInNumericColumns(Record record)
    {
        (int numbers, int words) = (0, 0);
        for (int field = 0; field < Width; field++)
        {
            if (IsNumeric[field] && record[field] is { Length: > 0 } cell && !MissingMarkers.IsUsual(cell))
            {
                (numbers, words) = Record.IsNumber(cell) ? (numbers + 1, words) : MissingMarkers.IsLookalike(cell) && !char.IsLetter(cell[^1]) ? (numbers, words) : (numbers, words + 1);
            }
        }

        return (numbers, words);
    }
}
