using System.Globalization;
using System.Text;
using ProbitFunctional.Data.Tests.Tables;
using static ProbitFunctional.Data.Tests.Tables.TableText;

namespace ProbitFunctional.Data.Tests.Reading;

public class DetectionFuzzTests
{
    private static readonly int Trials = Fuzz.Runs(3000);

    private static readonly string[] Pieces =
    [
        ",", ",", ";", "\t", " ", "  ", "|", "\n", "\n", "\r\n", "\r", "\"", "\"\"", "=", "#", ".", "-", "e", "0", "1", "1.5", "2,5", "1.234",
        "1e999", "NA", "yes", "No", "x", "y", "é", "\0", "\u0002", "\uFEFF", "sep=", "Total", "99999999999999999999", "%", "$", "(", ")", "N/A", "Source: ", "Why so?", "---", "９",
    ];

    private static readonly string[] Labels = ["a", "b c", "d,e", "f;g", "5'1\"", "\"h\"", "i\nj", "k\tl", "m|n", "é"];

    [Fact]
    public void Any_bytes_give_a_usable_table_or_bad_input()
    {
        var random = new Random(3);
        int tables = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            byte[] bytes = Damage(random, random.Next(2) == 0 ? string.Concat(random.GetItems(Pieces, random.Next(40))) : Save(random).Text);
            var options = new ReadOptions
            {
                Delimiter = random.Next(6) == 0 ? random.GetItems(",; \t".AsSpan(), 1)[0] : null,
                Decimal = random.Next(6) == 0 ? ',' : null,
                Encoding = random.Next(12) == 0 ? Encoding.UTF8 : null,
                Skip = random.Next(8) == 0 ? random.Next(3) : null,
                NoHeader = random.Next(8) == 0,
                Missing = random.Next(8) == 0 ? ["1.5", "x"] : null,
                TextColumns = random.Next(12) == 0 ? ["C0"] : null,
            };
            Fuzz.Survives(Convert.ToHexString(bytes), () =>
            {
                Table table = Read(bytes, options);
                tables++;
                foreach (string name in table.ColumnNames)
                {
                    Levels levels = table.Column(name).Levels(1000);
                    Assert.Equal(table.RowCount, table.Categories(levels).Length);
                    Assert.True(table.Column(name).Doubts().Length <= 2);
                    Assert.True(MergedCodes.Of(table.Column(name)) is null || table.RowCount > 1);
                    Assert.Equal(table.Column(name).MissingCells, table.Categories(Levels.Of(table.Column(name), ColumnKind.Text, 1000)).Count(level => level is null));
                }

                table.Show();
            });
        }

        Assert.InRange(tables, Trials / 10, Trials * 9 / 10);
    }

    [Fact]
    public void A_random_table_saved_in_a_random_way_reads_back_wherever_the_blocks_are_cut()
    {
        var random = new Random(4);
        var misread = new List<string>();
        for (int trial = 0; trial < Trials / 3; trial++)
        {
            (string text, string expected) = Save(random);
            string actual = "";
            Exception? error = Xunit.Record.Exception(() => actual = ReadInBlocks(text, random.Next(2, 400)).Show());
            if (actual != expected)
            {
                misread.Add($"{text}\n{expected}\n{actual}{error?.Message}");
            }
        }

        Assert.True(misread.Count == 0, $"{misread.Count} misread, such as:\n{string.Join("\n\n", misread.OrderBy(text => text.Length).Take(6))}");
    }

    private static byte[] Damage(Random random, string text)
    {
        byte[] bytes = random.Next(8) == 0 ? Encoding.Unicode.GetBytes($"\uFEFF{text}") : Encoding.UTF8.GetBytes(text);
        List<byte> damaged = [.. random.Next(10) == 0 ? Gzip(bytes) : bytes];
        for (int edits = random.Next(3); edits > 0; edits--)
        {
            int at = random.Next(damaged.Count + 1);
            damaged.RemoveRange(at, Math.Min(random.Next(4), damaged.Count - at));
            damaged.InsertRange(at, random.Next(3) == 0 ? [(byte)random.Next(256)] : Encoding.UTF8.GetBytes(Pieces[random.Next(Pieces.Length)]));
        }

        return [.. damaged];
    }

    private static (string Text, string Expected) Save(Random random)
    {
        char delimiter = ",;\t| "[random.Next(5)];
        char mark = delimiter is ';' or '\t' && random.Next(2) == 0 ? ',' : '.';
        string end = new[] { "\n", "\r\n", "\r" }[random.Next(3)];
        bool quotesAll = random.Next(4) == 0;
        bool hasRowNames = random.Next(4) == 0;
        int rows = random.Next(4, 14);
        bool[] isText = [false, .. Enumerable.Range(0, random.Next(1, 4)).Select(_ => random.Next(2) == 0)];
        random.Shuffle(isText);

        // The first row is full, so that each column shows its kind; a row with nothing in it would be a blank one.
        string?[][] columns = [.. isText.Select((text, column) => Enumerable.Range(0, rows).Select(row =>
            row > 0 && column > 0 && random.Next(8) == 0 ? null
            : text ? Labels[random.Next(Labels.Length)]
            : (random.Next(-400, 400) / 4.0).ToString(CultureInfo.InvariantCulture)).ToArray())];

        string Quote(string cell) => quotesAll || cell.StartsWith('"') || cell.AsSpan().ContainsAny(delimiter, '\n', delimiter == ' ' ? '\t' : '\n')
            ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : cell;
        string Line(string? rowName, IEnumerable<string> cells) =>
            string.Join(delimiter, cells.Select(Quote).Prepend(hasRowNames ? rowName : null).OfType<string>()) + end + (random.Next(10) == 0 ? end : "");

        string missing = delimiter == ' ' || random.Next(2) == 0 ? "NA" : "";
        string text = (random.Next(4) == 0 ? $"Results{end}" : "")
            + Line(random.Next(2) == 0 ? "\"\"" : null, isText.Select((_, column) => $"c{column}"))
            + string.Concat(Enumerable.Range(0, rows).Select(row => Line($"\"{row + 1}\"", columns.Select(cells => cells[row]?.Replace('.', mark) ?? missing))));
        IEnumerable<string> shown = columns.Select((cells, column) =>
            $"c{column}={string.Join(',', cells.Select(cell => cell is null ? "NA" : isText[column] ? $"'{cell}'" : cell))}");
        return (text, string.Join("; ", shown));
    }
}
