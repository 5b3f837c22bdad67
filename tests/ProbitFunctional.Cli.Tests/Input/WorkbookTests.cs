using ClosedXML.Excel;
using static ProbitFunctional.Cli.Tests.Input.Reading;

namespace ProbitFunctional.Cli.Tests.Input;

public class WorkbookTests
{
    [Fact]
    public void A_file_is_known_by_its_content_whatever_its_name()
    {
        string path = Path.Combine(Path.GetTempPath(), $"{Path.GetRandomFileName()}.csv");
        File.WriteAllBytes(path, Workbook(book => Fill(book.AddWorksheet("Data"), ["x"], [1])));
        try
        {
            Assert.Equal("1", Cells(Table.Read(path), "x"));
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
        Assert.Contains("Leave out ReadOptions.Sheet", Refusal(() => Pipe(text, new() { Sheet = "Data" })), StringComparison.Ordinal);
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
        Assert.Equal("skipped-lines", Assert.Single(table.Warnings).Code);
    }

    [Fact]
    public void A_sheet_is_chosen_by_name_or_number_and_otherwise_the_first_with_cells_is_read_with_a_warning()
    {
        byte[] bytes = Workbook(book =>
        {
            book.AddWorksheet("Empty").Cell(2, 2).Style.Font.Bold = true;
            Fill(book.AddWorksheet("Old"), ["x"], [1]);
            Fill(book.AddWorksheet("New"), ["x"], [2]);
        });

        Assert.Equal("1", Cells(Pipe(bytes), "x"));
        Assert.Equal("first-sheet", Assert.Single(Pipe(bytes).Warnings).Code);
        Assert.Equal("2", Cells(Pipe(bytes, new() { Sheet = "new" }), "x"));
        Assert.Equal("2", Cells(Pipe(bytes, new() { Sheet = "3" }), "x"));
        Assert.Contains("\"Empty\", \"Old\", \"New\"", Refusal(() => Pipe(bytes, new() { Sheet = "Other" })), StringComparison.Ordinal);
        Assert.Contains("is empty", Refusal(() => Pipe(bytes, new() { Sheet = "Empty" })), StringComparison.Ordinal);
    }

    [Fact]
    public void A_sheet_longer_than_the_sample_is_read_to_its_end()
    {
        Table table = Pipe(Workbook(book => Fill(book.AddWorksheet("Data"), [["x"], .. Enumerable.Range(1, 1200).Select(row => new XLCellValue[] { row })])));
        Assert.Equal(string.Join('|', Enumerable.Range(1, 1200)), Cells(table, "x"));
    }

    [Fact]
    public void A_merged_cell_has_its_value_in_each_row_and_a_merged_title_is_no_header()
    {
        Table table = Pipe(Workbook(book =>
        {
            IXLWorksheet sheet = book.AddWorksheet("Data");
            Fill(sheet, ["Trial"], ["g", "Counts"], [Blank.Value, "x", "y"], ["a", 1, 2], [Blank.Value, 3], ["b", 5, 6], [Blank.Value, 7, 8], ["Source: the trial"]);
            Array.ForEach(["A1:C1", "A2:A3", "B2:C2", "A4:A5", "B5:C5", "A8:C8"], range => sheet.Range(range).Merge());
        }));

        Assert.Equal(["a|a|b|", "1|3|5|7", "2|3|6|8"], table.ColumnNames.Select(name => Cells(table, name)));
    }

    [Fact]
    public void An_error_cell_is_refused_where_its_column_is_used_unless_it_is_named_as_missing()
    {
        byte[] bytes = Workbook(book => Fill(book.AddWorksheet("Data"), ["x", "g", "y"], [1, "a", 1], [XLError.DivisionByZero, XLError.CellReference, 2], [3, "b", 3]));

        Assert.Contains("row 3: x is the error #DIV/0!", Refusal(() => Pipe(bytes).Column("x")), StringComparison.Ordinal);
        Assert.Contains("row 3: g is the error #REF!", Refusal(() => Pipe(bytes).Column("g")), StringComparison.Ordinal);
        Assert.Equal("1|2|3", Cells(Pipe(bytes), "y"));
        Assert.Equal("1||3", Cells(Pipe(bytes, new() { Missing = ["#DIV/0!"] }), "x"));
    }

    [Fact]
    public void A_formula_that_was_never_calculated_is_refused()
    {
        static void Make(XLWorkbook book)
        {
            IXLWorksheet sheet = book.AddWorksheet("Data");
            Fill(sheet, ["x", "twice"], [1], [2]);
            sheet.Range("B2:B3").FormulaR1C1 = "2*RC[-1]";
        }

        Assert.Contains("row 2: twice is a formula that was never calculated", Refusal(() => Pipe(Workbook(Make)).Column("twice")), StringComparison.Ordinal);
        Assert.Equal("2|4", Cells(Pipe(Workbook(Make, calculates: true)), "twice"));
    }

    [Theory]
    [InlineData("SUM(A2:A7)", "2|3|4|5|6|7", "totals-row")]
    [InlineData("ROUND(AVERAGE($A$2:$A$7),1)", "2|3|4|5|6|7", "totals-row")]
    [InlineData("27", "2|3|4|5|6|7|27", "totals-row")]
    [InlineData("A7+1", "2|3|4|5|6|7|8", "")]
    public void A_last_row_that_sums_up_the_others_is_skipped_or_warned_of(string formula, string cells, string warnings)
    {
        Table table = Pipe(Workbook(
            book =>
            {
                IXLWorksheet sheet = book.AddWorksheet("Data");
                Fill(sheet, [["x"], .. Enumerable.Range(2, 6).Select(row => new XLCellValue[] { row })]);
                sheet.Cell("A8").FormulaA1 = formula;
            },
            calculates: true));

        Assert.Equal((cells, warnings), (Cells(table, "x"), Codes(table)));
    }

    [Theory]
    [InlineData(4, "")]
    [InlineData(5, "totals-row")]
    public void A_pasted_sum_is_taken_for_chance_below_fewer_than_five_rows(int rows, string warnings)
    {
        int[] values = [.. Enumerable.Range(10, rows)];
        Table table = Pipe(Workbook(book => Fill(book.AddWorksheet("Data"), [["x"], .. values.Select(value => new XLCellValue[] { value }), [values.Sum()]])));
        Assert.Equal(warnings, Codes(table));
    }

    [Theory]
    [InlineData("[h]:mm:ss", false)]
    [InlineData("h:mm", false)]
    [InlineData("mm:ss", true)]
    public void A_duration_is_a_number_of_days(string format, bool countsFrom1904)
    {
        Table table = Pipe(Workbook(book =>
        {
            IXLWorksheet sheet = book.SetUse1904DateSystem(countsFrom1904).AddWorksheet("Data");
            Fill(sheet, ["x"], [0], [0.25], [1.5], [75.125]);
            sheet.Range("A2:A5").Style.NumberFormat.Format = format;
        }));

        Assert.Equal("0|0.25|1.5|75.125", Cells(table, "x"));
    }

    [Fact]
    public void Hidden_rows_are_read_with_a_warning()
    {
        Table table = Pipe(Workbook(book =>
        {
            Fill(book.AddWorksheet("Data"), ["x"], [1], [2], [3]);
            book.Worksheet(1).Row(3).Hide();
        }));

        Assert.Equal(("1|2|3", "hidden-rows"), (Cells(table, "x"), Codes(table)));
    }

    [Fact]
    public void Text_that_may_group_thousands_among_numbers_is_refused_until_the_mark_is_given()
    {
        byte[] bytes = Workbook(book => Fill(book.AddWorksheet("Data"), ["x", "z"], [7780, 1.5], ["4.960", "2,25"], [900, "$3"]));

        Assert.Contains("row 3: x is \"4.960\", where the point may", Refusal(() => Pipe(bytes).For([], ["x"])), StringComparison.Ordinal);
        Assert.Equal([7780, 4960, 900], Numbers(Pipe(bytes, new() { Decimal = ',' }), "x"));
        Assert.Equal([1.5, 2.25, 3], Numbers(Pipe(bytes), "z"));
    }

    [Fact]
    public void A_damaged_workbook_gives_its_own_values_or_bad_input() =>
        Damage(Workbook(book => Fill(book.AddWorksheet("Data"), ["x"], [1], [2])), table => Assert.Equal("1|2", Cells(table, "x")));

    private static byte[] Workbook(Action<XLWorkbook> fill, bool calculates = false)
    {
        using var book = new XLWorkbook();
        using var stream = new MemoryStream();
        fill(book);
        book.SaveAs(stream, validate: false, evaluateFormulae: calculates);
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
}
