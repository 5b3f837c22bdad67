using ProbitFunctional.Data.Tests.Tables;
using static ProbitFunctional.Data.Tests.Tables.TableText;

namespace ProbitFunctional.Data.Tests.Reading;

/// <summary>What statistics offices, databases and survey tools put around a table. In the texts, | ends a line.</summary>
public class ExportTests
{
    private const string Rows = "1.5,a,1|2,b,0|3,a,1|4,b,0|";
    private const string Values = "x=1.5,2,3,4; g='a','b','a','b'; y=1,0,1,0";

    [Theory]
    [InlineData("Heart study,,|,,|x,g,y|" + Rows, "line 1 (\"Heart study\") was skipped")]
    [InlineData("Heart study, 1983|Rows: 3||x,g,y|" + Rows, "line 1 (\"Heart study\") and the 1 after it")]
    [InlineData("Exported,today,|Rows,3,|x,g,y|" + Rows, "line 1")]
    [InlineData("# one, two, three|# four|x,g,y|" + Rows, "line 1")]
    [InlineData("Inputs,,Outcome|x,g,y|" + Rows, "line 1")]
    [InlineData("first wave only|in years|x g y|1.5 a 1|2 b 0|3 a 1|4 b 0|", "line 1")]
    [InlineData("x,g,y|How much?,Which group?,Any?|\"{\"\"Id\"\":1}\",,|" + Rows, "line 2 (\"How much?\") and the 1 after it were skipped as labels")]
    [InlineData("x,g,y||How much do you take?,Which group?,Are you ill?|" + Rows, "line 3")]
    [InlineData("x,g,y|mmol/l,,yes or no|" + Rows, "line 2")]
    [InlineData("x,g,y|-,,-|" + Rows, "line 2")]
    [InlineData("x,g,y|" + Rows + "```", "line 6")]
    [InlineData("x,g,y|" + Rows + "Source: a survey, 1983, wave 2|p,provisional|", "line 6 (\"Source: a survey\") and the 1 after it were skipped as notes below")]
    [InlineData("x,g,y|" + Rows + "|(4 rows affected)", "line 7")]
    [InlineData("x,g,y|" + Rows + ",,|Data are provisional,,|", "line 7")]
    [InlineData("x,g,y|" + Rows + "---|a|b|c|d|e|f|g|h|i|j|k|l|m|n|", "line 6")]
    [InlineData("x g y|1.5 a 1|2 b 0|3 a 1|4 b 0|Source: survey 1983|", "line 6")]
    public void Notes_and_labels_are_skipped_with_a_warning(string text, string said)
    {
        Table table = Lines(text);

        Assert.Equal(Values, table.Show());
        Assert.Equal("skipped-lines", Assert.Single(table.Warnings).Code);
        Assert.Contains(said, table.Warnings[0].Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("x,g,y|" + Rows + "5,b", "line 6 has 2 fields")]
    [InlineData("x,g,y|" + Rows + "|5", "line 7 has 1 field")]
    [InlineData("x,g,y|" + Rows + "N/", "line 6 has 1 field")]
    [InlineData("x,g,y|" + Rows + "5,b|Source: a survey|", "line 6 has 2 fields")]
    [InlineData("x,g,y|" + Rows + "Source: a survey|5,b,1|", "line 6 has 1 field")]
    [InlineData("x,g,y|" + Rows + "Source: a survey|5,1", "line 6 has 1 field")]
    [InlineData("x,g,y|" + Rows + "#DIV/0!,b,NA|", "line 6: x is")]
    [InlineData("g,x|Ann Lee,1|Bo Day,2|Cy Fox,3|Mary Jo Sm", "line 5 has 1 field")]
    [InlineData("g,x|arm: a,1|arm: b,2|arm: a,3|arm: c", "line 5 has 1 field")]
    [InlineData("x,g,y|1.5o,a,1|" + Rows, "line 2: x is")]
    [InlineData("x,g,y|one,a,yes|" + Rows, "line 2: x is")]
    [InlineData("x,g|five,c|1,a|2,b|3,a|", "line 2: x is")]
    public void Damage_is_no_note(string text, string said) => Assert.Contains(said, Refusal(() => Lines(text).Show()), StringComparison.Ordinal);

    [Fact]
    public void Footnotes_are_found_wherever_the_blocks_are_cut()
    {
        for (int rows = 1001; rows < 1040; rows++)
        {
            string text = $"x,y\n{string.Concat(Enumerable.Repeat("1,2\n", rows))}Note: one\ntwo\nthree\n";
            Assert.Equal(rows, ReadInBlocks(text, 64).RowCount);
        }
    }

    [Fact]
    public void A_gap_below_the_header_does_not_make_a_row_the_header() =>
        Assert.Equal("y='yes','no','no'; g='a','a','b'", Lines("y,g,||yes,a,|no,a,|no,b,").Show());

    [Fact]
    public void The_wanted_names_find_a_header_that_nothing_else_shows()
    {
        Assert.Equal("1,2", Lines("first wave|x y|1 0|2 1", new() { Columns = ["x", "y"] }).Show("x"));
        Assert.Equal("1,2", Lines("Title||2001,2002|1,0|2,1", new() { Columns = ["2001", "2002"] }).Show("2001"));
    }

    [Theory]
    [InlineData("\"an open quote|a,b,c|x,g,y|" + Rows, 2)]
    [InlineData("one\r\ntwo\rthree|x,g,y|" + Rows, 3)]
    [InlineData("x,g,y|" + Rows, 0)]
    public void Skipping_settles_the_header_and_keeps_the_line_numbers(string text, int lines)
    {
        Table table = Lines(text, new() { Skip = lines });

        Assert.Equal((Values, $"t.csv, line {lines + 2}"), (table.Show(), table.Place(0, 0)));
        Assert.Empty(table.Warnings);
        Assert.Contains("Skip fewer", Refusal(() => Lines(text, new() { Skip = 99 })), StringComparison.Ordinal);
    }

    [Fact]
    public void Without_a_header_the_columns_are_numbered()
    {
        Assert.Equal("V1=1.5,2,3,4; V2='a','b','a','b'; V3=1,0,1,0", Lines(Rows, new() { NoHeader = true }).Show());
        Assert.Equal("V1=1,2", Lines("x|1|2", new() { NoHeader = true, Skip = 1 }).Show());
        Assert.Contains("ReadOptions.NoHeader", Refusal(() => Lines(Rows)), StringComparison.Ordinal);
        Assert.Contains("ReadOptions.NoHeader", Refusal(() => Lines("1,2|3,4").Column("V2")), StringComparison.Ordinal);
    }

    [Fact]
    public void A_name_in_other_letter_case_is_taken_where_only_one_can_be_meant()
    {
        Table table = Lines("AGE,Sex,SEX|1,2,3", new() { Columns = ["age", "sex"] });

        Assert.Equal(("1", "name-case"), (table.Show("age"), table.For(["age"], []).Warnings.Single().Code));
        Assert.Contains("has no column \"sex\"", Refusal(() => table.Column("sex")), StringComparison.Ordinal);
        Assert.Contains("for both \"age\" and \"Age\"", Refusal(() => table.For(["age", "Age"], [])), StringComparison.Ordinal);
    }

    private static Table Lines(string text, ReadOptions? options = null) => Read(text.Replace('|', '\n'), options);
}
