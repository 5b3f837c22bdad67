using System.Globalization;

namespace ProbitFunctional.Data;

/// <summary>Where a file's or a sheet's header is, and how its names line up with the fields below.</summary>
internal sealed class Layout
{
    private readonly bool[] isNumeric;

    /// <param name="records">The first records.</param>
    /// <param name="origin">The source.</param>
    /// <param name="separator">What parts the fields; null in a sheet.</param>
    /// <param name="options">What the user says of the header, and the names that are wanted.</param>
    /// <exception cref="BadInputException">There is no header.</exception>
    public Layout(List<Record> records, Origin origin, Separator? separator, ReadOptions options)
    {
        if (records.Count == 0)
        {
            throw new BadInputException(options.Skip > 0
                ? $"{origin.Name} has nothing after the {origin.Unit}s that {Setting.Name("ReadOptions.Skip")} skips. Skip fewer."
                : $"{origin.Name} is empty. It needs a line of column names, and rows below it.");
        }

        var search = new HeaderSearch(records);
        (Width, isNumeric) = (search.Width, search.IsNumeric);
        if (options.NoHeader)
        {
            int first = Math.Max(0, records.FindIndex(record => !(Prose.IsNote(record.Lead) && (record.Fields.Length != Width || (Width > 1 && record.Filled == 1)))));
            (Body, FirstRowLine) = (records[first..], records[first].Line);
            int named = Body.Count > 1 && Body.TrueForAll(row => row[Width - 1].Length == 0) ? Width - 1 : Width;
            Names = [.. Enumerable.Range(1, named).Select(field => string.Create(CultureInfo.InvariantCulture, $"V{field}"))];
            WarnOfSkipped(records[..first], origin, "notes above the rows");
            return;
        }

        int index = FindHeader(search, records, origin, separator, options);
        Record header = records[index];
        List<Record> below = records[(index + 1)..];
        int extra = SecondHeaders.Count(below, this);
        (HeaderLine, Body, FirstRowLine) = (header.Line, below[extra..], records[index + extra].NextLine);
        WarnOfSkipped(records[..index], origin, $"notes above the header. If the names are elsewhere, give the number of {origin.Unit}s above them with {Setting.Name("ReadOptions.Skip")}");
        WarnOfSkipped(below[..extra], origin, "labels below the header");
        Names = LineUp(header.Fields.Length > Width && search.Fits(header) ? header.Fields[..Width] : header.Fields, origin, separator);
        WarnOfUnnamedColumn(Names, origin);
    }

    /// <summary>The line of the names; null if there is none.</summary>
    public long? HeaderLine { get; }

    /// <summary>The line from which on the records are rows.</summary>
    public long FirstRowLine { get; }

    /// <summary>The sampled records below the header.</summary>
    public List<Record> Body { get; }

    /// <summary>The number of fields in each row.</summary>
    public int Width { get; private set; }

    /// <summary>The name of each field, from the first on. Any fields after these are empty.</summary>
    public string[] Names { get; }

    public List<Warning> Warnings { get; } = [];

    public bool HasNumbers => Array.IndexOf(isNumeric, true) >= 0;

    public static BadInputException Uneven(Origin origin, long line, int found, int expected, long? headerLine, Separator? separator)
    {
        string advice = separator is { IsAligned: true }
            ? "In aligned columns, write NA for a missing value and quote a value that holds spaces"
            : found < expected ? "Add the missing fields or remove the line" : "Quote any value that holds the separator";
        string under = headerLine is null ? "" : string.Create(CultureInfo.InvariantCulture, $" under the header on line {headerLine}");
        return new BadInputException(string.Create(
            CultureInfo.InvariantCulture,
            $"{origin.Place(line)} has {found} {(found == 1 ? "field" : "fields")}, but {expected} {(expected == 1 ? "is" : "are")} expected{under}. {advice}. If the fields are not separated by {separator?.Description}, use {Setting.Name("ReadOptions.Delimiter")}."));
    }

    /// <summary>Whether a field mostly holds numbers.</summary>
    public bool IsNumeric(int field) => field < isNumeric.Length && isNumeric[field];

    /// <summary>Whether a record has a number where numbers belong.</summary>
    public bool HasNumber(Record record)
    {
        for (int field = 0; field < record.Fields.Length; field++)
        {
            if (IsNumeric(field) && Record.IsNumber(record[field]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Refuses a file or a sheet that has only its header.</summary>
    public Table RequireRows(Table table, ReadContext context) => table.RowCount > 0 || context.IsPart
        ? table
        : throw new BadInputException(
            $"{table.Origin.Place(HeaderLine ?? FirstRowLine)} has column names, but there are no rows below it. Check that the data were saved whole.");

    private static int FindHeader(HeaderSearch search, List<Record> records, Origin origin, Separator? separator, ReadOptions options)
    {
        int guess = options.Skip is null ? search.Guess() : search.FirstFull;
        int? named = search.Naming(options.Columns, guess);
        int index = options.Skip is null ? named ?? guess : guess;
        Record header = records[index];
        if (index == named || !search.LooksLikeData(header) || (index == 0 && HeaderSearch.CouldBeNumberedNames(header)))
        {
            return index;
        }

        throw index > 0 && records[index - 1].Fields.Length != search.Width && records[index - 1].Filled > 1
            ? Uneven(origin, header.Line, search.Width, records[index - 1].Fields.Length, records[index - 1].Line, separator)
            : new BadInputException(
                $"{origin.Place(header.Line)} holds values ({NameAdvice.List(header.Fields)}) where the column names should be. "
                + $"Add a line of names above it, or use {Setting.Name("ReadOptions.NoHeader")} to call the columns V1, V2 and so on.");
    }

    private static bool HasPlainRowNames(List<Record> rows)
    {
        int count = rows[0][0] == "0" ? 0 : 1;
        return rows.TrueForAll(row => row.StartsQuoted)
            || (rows.Count > 2 && rows.TrueForAll(row => row[0] == count++.ToString(CultureInfo.InvariantCulture)));
    }

    private void WarnOfSkipped(List<Record> skipped, Origin origin, string reason)
    {
        if (skipped is [var first, ..])
        {
            string rest = skipped.Count == 1 ? "was" : string.Create(CultureInfo.InvariantCulture, $"and the {skipped.Count - 1} after it were");
            Warnings.Add(Warning.Create("skipped-lines", $"{origin.Place(first.Line)} ({SafeText.Quote(first.Lead)}) {rest} skipped as {reason}."));
        }
    }

    private string[] LineUp(string[] names, Origin origin, Separator? separator)
    {
        bool isOneShort = names.Length == Width - 1;
        if (isOneShort && Body.TrueForAll(row => row[Width - 1].Length == 0))
        {
            // Each row ends with a separator.
            return names;
        }

        if (isOneShort && HeaderSearch.CouldHaveRowNames(Body))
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
                    $"{origin.Place(HeaderLine!.Value)} has one name fewer than the rows have fields, so each row's first field ({SafeText.Quote(Body[0][0])}) was taken as its name, as in R. If a name is missing from the header, add it."));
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
