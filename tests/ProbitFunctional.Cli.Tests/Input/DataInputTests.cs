using System.IO.Compression;
using ClosedXML.Excel;
using Parquet.Serialization;
using ProbitFunctional.Cli.Input;

namespace ProbitFunctional.Cli.Tests.Input;

public class DataInputTests
{
    [Fact]
    public void A_file_is_known_by_its_content_whatever_its_name()
    {
        string path = Path.Combine(Path.GetTempPath(), $"{Path.GetRandomFileName()}.csv");
        File.WriteAllBytes(path, Workbook(book => Fill(book.AddWorksheet("Data"), ["x"], [1])));
        try
        {
            Assert.Equal("1", Cells(DataInput.Read(path, null, new ReadOptions()), "x"));
        }
        finally
        {
            File.Delete(path);
        }
    }

    [Fact]
    public void Text_comes_through_standard_input_and_has_no_sheets()
    {
        byte[] text = "x;y\n1,5;0\n"u8.ToArray();

        Assert.Equal("standard input, line 2", Pipe(text).Place(0, 0));
        Assert.Contains("Leave out --sheet", Refusal(() => Pipe(text, "Data")), StringComparison.Ordinal);
    }

    [Fact]
    public void A_sheet_is_read_below_its_title_with_the_rules_of_a_text_file()
    {
        Table table = Pipe(Workbook(book => Fill(
            book.AddWorksheet("Heart"),
            ["Heart study"],
            [],
            [Blank.Value, "ldl", "famhist ", "chd", "sbp"],
            [Blank.Value, 5.73, " Present", true, 160],
            [],
            [Blank.Value, "4.41", "NA", false, "14o"],
            [Blank.Value, XLError.NoValueAvailable, "Absent", "true", 118])));

        Assert.Equal<string>(["ldl", "famhist", "chd", "sbp"], table.ColumnNames);
        Assert.Equal((Data.ColumnKind.Numeric, "5.73|4.41|"), (table.Column("ldl").Kind, Cells(table, "ldl")));
        Assert.Equal("Present||Absent", Cells(table, "famhist"));
        Assert.Equal(Data.ColumnKind.Logical, table.Column("chd").Kind);
        Assert.StartsWith("standard input, sheet \"Heart\", row 6: sbp is \"14o\"", Refusal(table.Column("sbp").RequireNumbers), StringComparison.Ordinal);
        Assert.Empty(table.Warnings);
    }

    [Fact]
    public void A_sheet_is_chosen_by_name_or_number_and_otherwise_the_first_with_cells_is_read_with_a_warning()
    {
        byte[] bytes = Workbook(book =>
        {
            book.AddWorksheet("Empty");
            Fill(book.AddWorksheet("Old"), ["x"], [1]);
            Fill(book.AddWorksheet("New"), ["x"], [2]);
        });

        Assert.Equal("1", Cells(Pipe(bytes), "x"));
        Assert.Equal("first-sheet", Assert.Single(Pipe(bytes).Warnings).Code);
        Assert.Equal("2", Cells(Pipe(bytes, "new"), "x"));
        Assert.Equal("2", Cells(Pipe(bytes, "3"), "x"));
        Assert.Contains("\"Empty\", \"Old\", \"New\"", Refusal(() => Pipe(bytes, "Other")), StringComparison.Ordinal);
        Assert.Contains("is empty", Refusal(() => Pipe(bytes, "Empty")), StringComparison.Ordinal);
    }

    [Fact]
    public void A_sheet_longer_than_the_sample_is_read_to_its_end()
    {
        Table table = Pipe(Workbook(book => Fill(book.AddWorksheet("Data"), [["x"], .. Enumerable.Range(1, 1200).Select(row => new XLCellValue[] { row })])));
        Assert.Equal(string.Join('|', Enumerable.Range(1, 1200)), Cells(table, "x"));
    }

    [Fact]
    public async Task Parquet_gives_each_type_across_row_groups()
    {
        Table table = Pipe(await Parquet());

        Assert.Equal("1.5||3", Cells(table, "X"));
        Assert.Equal("1|2|3", Cells(table, "N"));
        Assert.Equal("a||é", Cells(table, "G"));
        Assert.Equal("TRUE|FALSE|TRUE", Cells(table, "Y"));
        Assert.Equal("0.1|2|0", Cells(table, "Price"));
        Assert.Contains("lists or nested records", Refusal(() => table.Column("Tags")), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_damaged_workbook_or_Parquet_file_gives_a_table_or_bad_input()
    {
        var random = new Random(5);
        foreach (byte[] whole in new[] { Workbook(book => Fill(book.AddWorksheet("Data"), ["x"], [1])), await Parquet() })
        {
            Assert.Contains("could not be read as", Refusal(() => Pipe(whole[..(whole.Length / 2)])), StringComparison.Ordinal);
            for (int trial = 0; trial < 100; trial++)
            {
                byte[] bytes = [.. whole];
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
                Exception? error = Record.Exception(() => Pipe(bytes));
                Assert.True(error is null or BadInputException, error?.ToString());
            }
        }
    }

    [Theory]
    [InlineData("UTF8", 65001)]
    [InlineData("cp1251", 1251)]
    [InlineData("Windows-1252", 1252)]
    [InlineData("latin-1", 28591)]
    [InlineData("shift_jis", 932)]
    public void Encodings_go_by_their_usual_names(string name, int page) => Assert.Equal(page, DataInput.EncodingNamed(name).CodePage);

    [Fact]
    public void An_unknown_encoding_or_delimiter_is_bad_input()
    {
        Assert.Equal("\t\t;", string.Concat(DataInput.DelimiterNamed("tab"), DataInput.DelimiterNamed(@"\t"), DataInput.DelimiterNamed(";")));
        Assert.Contains("--encoding", Refusal(() => DataInput.EncodingNamed("klingon")), StringComparison.Ordinal);
        Assert.Contains("--delimiter", Refusal(() => DataInput.DelimiterNamed("::")), StringComparison.Ordinal);
    }

    private static string Refusal(Action action) => Assert.Throws<BadInputException>(action).Message;

    private static string Cells(Table table, string name) => string.Join('|', table.Column(name).ReadText(0));

    // A decompressing stream cannot seek, as a pipe cannot.
    private static Table Pipe(byte[] bytes, string? sheet = null)
    {
        var packed = new MemoryStream();
        using (var deflate = new DeflateStream(packed, CompressionLevel.NoCompression, leaveOpen: true))
        {
            deflate.Write(bytes);
        }

        packed.Position = 0;
        return DataInput.Read("-", sheet, new ReadOptions(), () => new DeflateStream(packed, CompressionMode.Decompress));
    }

    private static byte[] Workbook(Action<XLWorkbook> fill)
    {
        using var book = new XLWorkbook();
        using var stream = new MemoryStream();
        fill(book);
        book.SaveAs(stream);
        return stream.ToArray();
    }

    private static void Fill(IXLWorksheet sheet, params XLCellValue[][] rows)
    {
        foreach ((int row, XLCellValue[] cells) in rows.Index())
        {
            foreach ((int column, XLCellValue cell) in cells.Index())
            {
                sheet.Cell(row + 1, column + 1).Value = cell;
            }
        }
    }

    private static async Task<byte[]> Parquet()
    {
        Sale[] sales = [new(1.5, 1, "a", true, 0.1m, [1]), new(null, 2, null, false, 2m, []), new(3, 3, "é", true, 0m, [2, 3])];
        using var stream = new MemoryStream();
        await ParquetSerializer.SerializeAsync(sales, stream, new Parquet.ParquetOptions { RowGroupSize = 2 });
        return stream.ToArray();
    }

    public sealed record Sale(double? X, int N, string? G, bool Y, decimal Price, List<int> Tags);
}
