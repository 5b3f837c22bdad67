using static ProbitFunctional.Data.Tests.Tables.TableText;

namespace ProbitFunctional.Data.Tests.Tables;

public class ColumnTests
{
    [Fact]
    public void A_typo_among_numbers_is_refused_only_when_its_column_is_used()
    {
        Table table = Read("y,ldl\n1,5.73\n\n0,4.4o\n1,3\n");

        Assert.Equal("1,0,1", table.Show("y"));
        Assert.Equal(
            "t.csv, line 4: ldl is \"4.4o\", which is not a number. Correct it, or write factor(ldl) if the column holds categories.",
            Refusal(() => table.Numbers("ldl")));
        Assert.Equal<string>(["3", "4.4o", "5.73"], table.Column("ldl").Levels(9).Names);
    }

    [Theory]
    [InlineData("1.5|2,5|2.5", "ReadOptions.Decimal set to \",\"")]
    [InlineData("$5|£6", "the same unit")]
    [InlineData("a|b|7|c", "line 4 has the number \"7\"")]
    [InlineData("1|-Inf", "line 3: x is \"-Inf\", which is not a finite number")]
    [InlineData("1|1e999", "\"1e999\", which is not a finite number")]
    public void A_column_that_is_nearly_numbers_is_never_a_category_and_the_message_fits(string cells, string advice)
    {
        Table table = Read("y\tx\n" + string.Concat(cells.Split('|').Select(cell => $"1\t{cell}\n")));
        Assert.Contains(advice, Refusal(() => table.Show("x")), StringComparison.Ordinal);
    }

    [Fact]
    public void Levels_sort_by_lower_cased_text_and_numbers_by_value()
    {
        Table table = Read("g,n\nb,10\nZ,9\n_,9.0\nA,-0\nb,0\n");

        Assert.Equal<string>(["_", "A", "b", "Z"], table.Column("g").Levels(9).Names);
        Assert.Equal<string>(["0", "9", "10"], table.Column("n").Levels(9).Names);
    }

    [Fact]
    public void Cells_that_look_like_numbers_can_be_had_as_written()
    {
        string[] codes = ["01", "1", "1.10", "1.1", "1E5", "+1"];
        Table table = Read($"code\n{string.Join('\n', codes)}\n");

        Assert.Equal(codes, table.Categories(Levels.Of(table.Column("code"), ColumnKind.Text, 9)));
        Assert.Equal("1,1,1.1,1.1,100000,1", table.Show("code"));
    }

    [Fact]
    public void Identifiers_too_long_for_a_double_stay_apart()
    {
        Table table = Read("id\n12345678901234567891\n12345678901234567890\n7\n");
        Assert.Equal<string>(["7", "12345678901234567890", "12345678901234567891"], table.Column("id").Levels(9).Names);
    }

    [Theory]
    [InlineData("YES,no,Yes,No", "'yes','no','yes','no'")]
    [InlineData("Yes,No,Yes,No", "'Yes','No','Yes','No'")]
    [InlineData("true,FALSE,True,false", "'TRUE','FALSE','TRUE','FALSE'")]
    public void Logical_words_in_any_case_are_two_levels_and_also_numbers(string cells, string levels)
    {
        Table table = Read("y\n" + cells.Replace(',', '\n'));

        Assert.Equal(levels, table.Show("y"));
        Assert.Equal([1, 0, 1, 0], table.Numbers("y"));
        Assert.Empty(table.Column("y").Doubts());
    }

    [Theory]
    [InlineData("Absent,ABSENT,Present", "level-case")]
    [InlineData("Absent,Absent.,Present", "level-spelling")]
    [InlineData("2024-01-31,2024-02-29", "dates-as-levels")]
    public void Doubtful_levels_get_a_warning(string cells, string code) =>
        Assert.Equal(code, Assert.Single(Read("g\n" + cells.Replace(',', '\n')).Column("g").Doubts()).Code);

    [Fact]
    public void Ranges_are_categories() => Assert.Equal("g='18-24','65+','<18'", Read("g\n18-24\n65+\n<18\n").Show());

    [Fact]
    public void An_accent_is_the_same_in_one_code_point_or_two() =>
        Assert.Equal<string>(["caf\u00E9"], Read("a\u0302ge\ncaf\u00E9\ncafe\u0301\n").Column("\u00E2ge").Levels(9).Names);

    [Fact]
    public void An_identifier_of_200000_values_is_refused_as_a_category_but_harms_no_other_column()
    {
        Table table = Read("id,y\n" + string.Concat(Enumerable.Range(0, 200_000).Select(row => $"p{row},1\n")));

        Assert.Equal(200_000, table.Numbers("y").Sum());
        Assert.Contains("id has more than 5,000 different values", Refusal(() => table.Column("id").Levels(5000)), StringComparison.Ordinal);
    }

    [Fact]
    public void A_name_that_is_absent_doubled_or_unread_is_explained()
    {
        Table table = Read("age,x,x,y\n1,2,3,4\n", new ReadOptions { Columns = ["x", "y", "other"] });

        Assert.Equal<string>(["age", "x", "y"], table.ColumnNames);
        Assert.Equal("4", table.Show("y"));
        Assert.Equal("t.csv has no column \"Aeg\". Did you mean \"age\"?", Refusal(() => table.Column("Aeg")));
        Assert.Equal("t.csv: columns 2 and 3 are both named \"x\". Rename one of them.", Refusal(() => table.Column("x")));
        Assert.Contains("ReadOptions.Columns", Refusal(() => table.Column("age")), StringComparison.Ordinal);
    }
}
