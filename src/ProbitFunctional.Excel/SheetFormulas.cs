using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using ProbitFunctional.Data;

namespace ProbitFunctional.Excel;

/// <summary>
/// What an .xlsx sheet's formulas say, which ExcelDataReader does not tell: the cells that were never calculated, and the
/// rows that sum up those above. The names are those of ECMA-376, part 1, 18.3.
/// </summary>
internal sealed partial class SheetFormulas
{
    private const int MostColumns = 16_384;

    private readonly Dictionary<long, List<int>> uncalculated = [];
    private readonly HashSet<long> summing = [];
    private readonly HashSet<long> withTypedNumbers = [];
    private readonly List<(long Row, int Field)> zeros = [];
    private bool hasResult;

    /// <summary>The number of columns up to the last one that was never calculated.</summary>
    public int Width { get; private set; }

    /// <summary>Whether dates count from 1904; null if the file is not an .xlsx one.</summary>
    public bool? CountsFrom1904 { get; private set; }

    public static SheetFormulas Read(Stream file, string name, string sheet, CancellationToken cancellation)
    {
        var formulas = new SheetFormulas();
        long position = file.Position;
        using (var archive = new Archive(file, name))
        {
            XElement[] book = Elements(archive, "xl/workbook.xml");
            string? id = book.FirstOrDefault(element => element.Name.LocalName == "sheet" && Attribute(element, "name") == sheet) is { } entry ? Attribute(entry, "id") : null;
            if (Array.Find(Elements(archive, "xl/_rels/workbook.xml.rels"), link => id is not null && Attribute(link, "Id") == id) is { } found && Attribute(found, "Target") is { } target)
            {
                formulas.CountsFrom1904 = book.Any(element => Attribute(element, "date1904") is "1" or "true");
                string path = target.StartsWith('/') ? target[1..] : $"xl/{target}";
                if (HasFormula(archive, path))
                {
                    using Stream cells = archive.Open(path)!;
                    formulas.Scan(cells, cancellation);
                    formulas.DistrustZeros(book.Any(element => Attribute(element, "fullCalcOnLoad") is "1" or "true"));
                }
            }

            // Reading to its end checks the text against its checksum, as was done for the sheet.
            using Stream? texts = archive.Open("xl/sharedStrings.xml");
            texts?.CopyTo(Stream.Null);
        }

        file.Position = position;
        return formulas;
    }

    public IReadOnlyList<int> UncalculatedIn(long row) => uncalculated.GetValueOrDefault(row) ?? [];

    /// <summary>Whether a row sums or averages its own column above it, and has no number that was typed in.</summary>
    public bool IsTotal(long row) => summing.Contains(row) && !withTypedNumbers.Contains(row);

    /// <summary>Whether a row sums or averages its own column above it, whatever else it has.</summary>
    public bool HasTotal(long row) => summing.Contains(row);

    private static XElement[] Elements(Archive archive, string path)
    {
        using Stream? stream = archive.Open(path);
        using XmlReader? xml = stream is null ? null : XmlReader.Create(stream);
        return xml is null ? [] : [.. XDocument.Load(xml).Descendants()];
    }

    private static string? Attribute(XElement element, string name) => element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;

    // Most sheets of data have no formula, and looking at their bytes is many times quicker than parsing them.
    private static bool HasFormula(Archive archive, string path)
    {
        using Stream? stream = archive.Open(path);
        var bytes = new byte[1 << 16];
        for (int kept = 0, read; stream is not null && (read = stream.Read(bytes, kept, bytes.Length - kept)) > 0;)
        {
            Span<byte> text = bytes.AsSpan(0, kept + read);
            if (text.IndexOf("</f>"u8) >= 0 || text.IndexOf(":f>"u8) >= 0)
            {
                return true;
            }

            kept = Math.Min(3, text.Length);
            text[^kept..].CopyTo(bytes);
        }

        return false;
    }

    private static int FieldOf(ReadOnlySpan<char> reference)
    {
        int field = 0;
        for (int i = 0; i < reference.Length && char.IsAsciiLetterUpper(reference[i]) && field <= MostColumns; i++)
        {
            field = (26 * field) + reference[i] - 'A' + 1;
        }

        return field - 1;
    }

    private static bool SumsAbove(string formula, long row, int field) => Aggregate().Match(formula) is { Success: true } match
        && (!match.Groups["from"].Success
            || (FieldOf(match.Groups["from"].ValueSpan) == field && FieldOf(match.Groups["to"].ValueSpan) == field
                && long.Parse(match.Groups["last"].ValueSpan, CultureInfo.InvariantCulture) < row));

    // The second form is that of an Excel table's own row of totals: SUBTOTAL(109,Sales[Amount]).
    [GeneratedRegex(@"\b(?:SUM|SUBTOTAL|AVERAGE|MEDIAN|COUNTA?|MIN|MAX|STDEV[.SP]*)\((?:\d+,\s*)?\$?(?<from>[A-Z]{1,3})\$?[0-9]{1,7}:\$?(?<to>[A-Z]{1,3})\$?(?<last>[0-9]{1,7})\)|^SUBTOTAL\(\d+,\s*\w*\[[^\[\]@]+\]\)$")]
    private static partial Regex Aggregate();

    private void Scan(Stream cells, CancellationToken cancellation)
    {
        using var xml = XmlReader.Create(cells);
        (long row, int field, bool hasTypedNumber) = (0, -1, false);
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                cancellation.ThrowIfCancellationRequested();
                (row, field, hasTypedNumber) = (xml.GetAttribute("r") is { } number ? long.Parse(number, CultureInfo.InvariantCulture) : row + 1, -1, false);
            }
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                field = xml.GetAttribute("r") is { } reference ? FieldOf(reference) : field + 1;
                hasTypedNumber |= ScanCell(xml, row, field);
                if (hasTypedNumber && summing.Contains(row))
                {
                    withTypedNumbers.Add(row);
                }
            }
        }
    }

    // Returns whether the cell is a number that was typed in.
    private bool ScanCell(XmlReader xml, long row, int field)
    {
        string? type = xml.GetAttribute("t");
        (string? formula, string? value, string inside) = (null, null, "");
        for (int depth = xml.IsEmptyElement ? int.MaxValue : xml.Depth; depth != int.MaxValue && xml.Read() && xml.Depth > depth;)
        {
            inside = xml.NodeType == XmlNodeType.Element ? xml.LocalName : inside;
            formula = inside == "f" ? formula + xml.Value.Trim() : formula;
            value = inside is "v" or "t" ? value + xml.Value.Trim() : value;
        }

        if (formula is null || field is < 0 or >= MostColumns)
        {
            return type is null or "n" && value is { Length: > 0 };
        }

        if (SumsAbove(formula, row, field))
        {
            summing.Add(row);
        }

        // A formula whose result is empty text has been calculated.
        if (value is null || (value == "" && type != "str"))
        {
            AddUncalculated(row, field);
        }
        else if (value == "0" && !hasResult)
        {
            zeros.Add((row, field));
        }
        else
        {
            hasResult = true;
        }

        return false;
    }

    // XlsxWriter stores 0 for every formula, and asks Excel to calculate them when it opens the file.
    private void DistrustZeros(bool asksForCalculation)
    {
        if (asksForCalculation && !hasResult)
        {
            zeros.ForEach(cell => AddUncalculated(cell.Row, cell.Field));
        }

        zeros.Clear();
    }

    private void AddUncalculated(long row, int field)
    {
        uncalculated.TryAdd(row, []);
        uncalculated[row].Add(field);
        Width = Math.Max(Width, field + 1);
    }
}
