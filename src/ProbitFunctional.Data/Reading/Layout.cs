using System.Globalization;

namespace ProbitFunctional.Data;

/// <summary>Where a file's or a sheet's header is, and how its names line up with the fields below.</summary>
internal sealed class Layout
{
    private const int MaxLinesAboveHeader = 100;

    private readonly List<Record> records;
    private readonly bool[] isNumeric;
    private readonly int usedColumns;

    /// <param name="records">The first records.</param>
    /// <param name="origin">The source.</param>
    /// <param name="separator">What parts the fields; null in a sheet.</param>
    /// <exception cref="BadInputException">There is no header.</exception>
    public Layout(List<Record> records, Origin origin, Separator? separator)
    {
        if (records.Count == 0)
        {
            throw new BadInputException($"{origin.Name} is empty. It needs a line of column names, and rows below it.");
        }

        this.records = records;
        Width = Record.UsualWidth(records);
        isNumeric = new bool[Width];
        for (int field = 0; field < Width; field++)
        {
            (bool isUsed, isNumeric[field]) = Survey(field);
            usedColumns += isUsed ? 1 : 0;
        }

        int index = FindHeader();
        HeaderRecord = records[index];
        Body = records[(index + 1)..];
        if (LooksLikeData(HeaderRecord) && (index > 0 || !CouldBeNumberedNames(HeaderRecord)))
        {
            throw index > 0 && records[index - 1].Fields.Length != Width
                ? Uneven(origin, HeaderRecord.Line, Width, records[index - 1].Fields.Length, records[index - 1].Line, separator)
                : new BadInputException(
                    $"{origin.Place(HeaderRecord.Line)} holds values ({NameAdvice.List(HeaderRecord.Fields)}) where the column names should be. Add a line of names above it.");
        }

        Names = LineUp(origin, separator);
        WarnOfUnnamedColumn(Names, origin);
    }

    public Record HeaderRecord { get; }

    /// <summary>The sampled records below the header.</summary>
    public List<Record> Body { get; }

    /// <summary>The number of fields in each row.</summary>
    public int Width { get; private set; }

    /// <summary>The name of each field, from the first on. Any fields after these are empty.</summary>
    public string[] Names { get; }

    public List<Warning> Warnings { get; } = [];

    public static BadInputException Uneven(Origin origin, long line, int found, int expected, long headerLine, Separator? separator)
    {
        string advice = separator is { IsAligned: true }
            ? "In aligned columns, write NA for a missing value and quote a value that holds spaces"
            : found < expected ? "Add the missing fields or remove the line" : "Quote any value that holds the separator";
        return new BadInputException(string.Create(
            CultureInfo.InvariantCulture,
            $"{origin.Place(line)} has {found} {(found == 1 ? "field" : "fields")}, but {expected} {(expected == 1 ? "is" : "are")} expected under the header on line {headerLine}. {advice}. If the fields are not separated by {separator?.Description}, use {Setting.Name("ReadOptions.Delimiter")}."));
    }

    private static int DistinctNames(Record record) => record.Fields.Where(name => name.Length > 0).Distinct().Count();

    // Such as 0, 1, 2 from pandas, or years.
    private static bool CouldBeNumberedNames(Record record) => DistinctNames(record) == record.Filled
        && record.Fields.All(name => !Record.IsNumber(name) || name.All(char.IsAsciiDigit));

    // R's write.table gives the row names no field in the header, but they are all different.
    private static bool CouldHaveRowNames(List<Record> rows) => rows.DistinctBy(row => row[0]).Count() == rows.Count;

    private static bool HasPlainRowNames(List<Record> rows)
    {
        int count = rows[0][0] == "0" ? 0 : 1;
        return rows.TrueForAll(row => row.StartsQuoted)
            || (rows.Count > 2 && rows.TrueForAll(row => row[0] == count++.ToString(CultureInfo.InvariantCulture)));
    }

    // The lower half of the rows is past any title. Higher rows count only where it has nothing but missing values.
    private (bool IsUsed, bool IsNumeric) Survey(int field)
    {
        int end = Math.Min(records.Count, 2 * MaxLinesAboveHeader);
        (bool isUsed, int numbers, int values) = (false, 0, 0);
        for (int row = end - 1; row >= end / 2 || (row >= 0 && values == 0); row--)
        {
            if (records[row].Fields.Length == Width && records[row][field] is { Length: > 0 } cell)
            {
                isUsed = true;
                numbers += Record.IsNumber(cell) ? 1 : 0;
                values += CellReader.IsUsualMarker(cell) ? 0 : 1;
            }
        }

        return (isUsed, 2 * numbers > values);
    }

    private int FindHeader()
    {
        int end = Math.Min(records.Count, MaxLinesAboveHeader);
        int index = Math.Max(0, records.FindIndex(0, end, IsFull));
        if (index > 0 && LooksLikeData(records[index]) && Fits(records[index - 1]) && records[index - 1].Filled > 1)
        {
            return index - 1;
        }

        // Notes or group names may be as wide as the table. The names below them are more, or stand apart.
        bool hasNumbers = Array.IndexOf(isNumeric, true) >= 0;
        for (int next = index + 1; next < end; next++)
        {
            Record record = records[next];
            bool followsGap = record.Line > records[next - 1].NextLine;
            if (Fits(record) && (hasNumbers ? LooksLikeNames(record) : followsGap && records[index][Width - 1].Length == 0))
            {
                int gain = DistinctNames(record) - DistinctNames(records[index]);
                bool isApart = followsGap || records[index].IsComment || records[index].Fields.Length < record.Fields.Length;
                index = gain > 0 || (gain == 0 && isApart) ? next : index;
            }
            else if ((record.Fields.Length == Width && record.Filled >= usedColumns) || (LooksLikeData(record) && LooksLikeNames(records[index])))
            {
                break;
            }
        }

        return index;
    }

    private bool Fits(Record record) => record.Fields.Length >= Width - 1 && Array.FindLastIndex(record.Fields, name => name.Length > 0) < Width;

    // A title fills few fields. The header fills most, though a column of row names has no name.
    private bool IsFull(Record record) => Fits(record)
        && (2 * record.Filled > usedColumns
            || (2 * (record.Filled + 1) > usedColumns
                && (record[0].Length == 0 || (record.Fields.Length < Width && CouldHaveRowNames(records.FindAll(row => row.Line > record.Line))))));

    private bool LooksLikeData(Record record) => record.Fields.Length == Width && CountInNumericColumns(record) is ( > 0, 0);

    private bool LooksLikeNames(Record record) => CountInNumericColumns(record) is (0, > 0);

    private (int Numbers, int Words) CountInNumericColumns(Record record)
    {
        (int numbers, int words) = (0, 0);
        for (int field = 0; field < Width; field++)
        {
            if (isNumeric[field] && record[field] is { Length: > 0 } cell && !CellReader.IsUsualMarker(cell))
            {
                (numbers, words) = Record.IsNumber(cell) ? (numbers + 1, words) : (numbers, words + 1);
            }
        }

        return (numbers, words);
    }

    private string[] LineUp(Origin origin, Separator? separator)
    {
        string[] names = HeaderRecord.Fields.Length > Width && Fits(HeaderRecord) ? HeaderRecord.Fields[..Width] : HeaderRecord.Fields;
        bool isOneShort = names.Length == Width - 1;
        if (isOneShort && Body.TrueForAll(row => row[Width - 1].Length == 0))
        {
            // Each row ends with a separator.
            return names;
        }

        if (isOneShort && CouldHaveRowNames(Body))
        {
            if (HasPlainRowNames(Body))
            {
                return ["", .. names];
            }

            // Between commas, a number in front may as well be half of one with a decimal comma.
            if (separator?.Character != ',' || !isNumeric[0])
            {
                Warnings.Add(Warning.Create(
                    "row-names",
                    $"{origin.Place(HeaderRecord.Line)} has one name fewer than the rows have fields, so each row's first field ({SafeText.Quote(Body[0][0])}) was taken as its name, as in R. If a name is missing from the header, add it."));
                return ["", .. names];
            }
        }

        Width = names.Length;
        return names;
    }

    private void WarnOfUnnamedColumn(string[] names, Origin origin)
    {
        int firstUsed = 0;
        while (firstUsed < names.Length && names[firstUsed].Length == 0 && Body.TrueForAll(row => row[firstUsed].Length == 0))
        {
            firstUsed++;
        }

        for (int field = firstUsed + 1; field < names.Length; field++)
        {
            if (names[field].Length == 0 && Body.Find(row => row[field].Length > 0) is { } row)
            {
                Warnings.Add(Warning.Create("unnamed-column", string.Create(
                    CultureInfo.InvariantCulture,
                    $"{origin.Place(row.Line)}: column {field + 1} holds {SafeText.Quote(row[field])} but has no name, so it was not read. Name it if you need it.")));
                break;
            }
        }
    }
}
