using System.Globalization;
using static ProbitFunctional.Data.Tests.Tables.TableText;

namespace ProbitFunctional.Data.Tests.Tables;

public class NumericColumnsTests
{
    private enum Grade
    {
        Poor = -1,
        Fair,
        Good,
    }

    [Theory]
    [InlineData("12.5%|7 %|0|-0.1%", "0.125,0.07,0,-0.001", "formatted-numbers")]
    [InlineData("12,5%|7%", "0.125,0.07", "formatted-numbers")]
    [InlineData("$1,200.50|-$5|$-6|($7.25)|8", "1200.5,-5,-6,-7.25,8", "formatted-numbers")]
    [InlineData("$1,200|$900", "1200,900", "formatted-numbers")]
    [InlineData("1.200,50 €|900 €|1.300 €", "1200.5,900,1300", "formatted-numbers")]
    [InlineData("1,234.5|2,000|1,000,000", "1234.5,2000,1000000", "formatted-numbers")]
    [InlineData("１１．５|２", "11.5,2", "formatted-numbers")]
    [InlineData("1,500|900", "1500,900", "formatted-numbers")]
    [InlineData("1.125|250", "1.125,250", "decimal-guessed")]
    [InlineData("1 200|900", "1200,900", "formatted-numbers")]
    [InlineData("1|N/A|?|NULL|..|2", "1,NA,NA,NA,NA,2", "markers-guessed")]
    [InlineData("n/a|5%", "NA,0.05", "formatted-numbers markers-guessed")]
    public void Amounts_and_markers_are_read_where_numbers_are_wanted(string cells, string values, string warnings)
    {
        Table table = Column(cells);
        Assert.Equal((values, warnings), (table.Show("x"), Codes(table.For([], ["x"]))));
    }

    [Theory]
    [InlineData("12%|15%|1o%", "line 4: x is \"1o%\"")]
    [InlineData("12|15%|17", "line 3: x is \"15%\"")]
    [InlineData("$5|€6|$7", "line 3: x is \"€6\"")]
    [InlineData("1.234|5,678|0.125", "line 3: x is \"5,678\"")]
    [InlineData("1.234|567,890|0.125", "line 3: x is \"567,890\"")]
    [InlineData("€1.200|€900", "may group thousands")]
    [InlineData("1.500|900|2.250|1.125|3.010|1.100", "may group thousands")]
    [InlineData("1,500|1,900", "may group thousands")]
    [InlineData("1|(2.5)|3", "line 3: x is")]
    [InlineData("1|-|2", "ReadOptions.Missing set to \"-\"")]
    public void What_could_be_read_in_two_ways_is_refused(string cells, string said) =>
        Assert.Contains(said, Refusal(() => Column(cells).Show("x")), StringComparison.Ordinal);

    [Theory]
    [InlineData("x\tz|600\t1,2|1,500\t3", "600,1500", "formatted-numbers")]
    [InlineData("x\tz|1,200\t1,2|1,500\t3", null, "")]
    [InlineData("x;z|1.200;1.2|1.500;3", null, "")]
    [InlineData("x\tz|1.250\t1,2|1.500\t3", "1.25,1.5", "")]
    [InlineData("x\tz|1,250\t0,75|1,500\t3", "1.25,1.5", "decimal-guessed")]
    [InlineData("x;z|1,250;0,75|1,500;3", "1.25,1.5", "")]
    [InlineData("x\tz|600\t0.75|1,500\t3", "600,1500", "formatted-numbers")]
    [InlineData("x\tz|4.41\t1,2|2\t1,3|1.500\t2,3", "4.41,2,1.5", "")]
    public void A_column_that_is_not_used_can_only_confirm_the_decimal_mark(string text, string? values, string warnings)
    {
        foreach (string[]? read in new[] { null, new[] { "x" } })
        {
            Table table = Read(text.Replace('|', '\n'), new() { Columns = read });
            if (values is null)
            {
                Assert.Contains("may group thousands", Refusal(() => table.Show("x")), StringComparison.Ordinal);
            }
            else
            {
                Assert.Equal((values, warnings), (table.Show("x"), Codes(table.For([], ["x"]))));
            }
        }
    }

    [Fact]
    public void A_category_keeps_the_text_that_a_number_would_lose()
    {
        Table table = Read("y,x\n1,5%\n0,5%\n1,N/A\n0,N/A\n1,7%\n0,7%\n");
        Model numeric = Glm.FromFormula("y ~ x", table, Family.Logit);

        Assert.Equal<string>(["(Intercept)", "factor(x)[7%]", "factor(x)[N/A]"], Glm.FromFormula("y ~ factor(x)", table, Family.Logit).Names);
        Assert.Equal((2, 2L), (numeric.Names.Length, numeric.DroppedRows));
        Assert.Equal([0.5, double.NaN], numeric.Fit().ToPredictor().Predict(Read("x\n6%\n?\n")).Select(row => Math.Round(row.Mean, 6)));
    }

    [Fact]
    public void Markers_match_by_value_and_one_that_matches_nothing_is_said()
    {
        Table table = Read("x;y\n-99,90;1\n1,5;1\n", new() { Missing = ["-99.9", "1.000", "NA"] });

        Assert.Equal("x=NA,1.5; y=1,1", table.Show());
        Assert.Contains("is \"1.000\", which", table.Warnings.Single(warning => warning.Code == "unused-marker").Message, StringComparison.Ordinal);
        Assert.Equal("x=NA,2", Table.FromRows([new { x = -99.00m }, new { x = 2m }], new() { Missing = ["-99"] }).Show());
    }

    [Theory]
    [InlineData("0117", "117", true)]
    [InlineData("1.1", "1.10", true)]
    [InlineData("1E2", "100", true)]
    [InlineData("0117", "0118", false)]
    public void Codes_that_merge_as_numbers_are_warned_of_and_can_be_read_as_text(string first, string second, bool merge)
    {
        string text = $"y,c\n1,{first}\n0,{first}\n1,{second}\n0,{second}\n1,5\n0,5\n";
        Model asText = Glm.FromFormula("y ~ c", Read(text, new() { TextColumns = ["c"] }), Family.Logit);

        Assert.Equal(merge, Codes(Glm.FromFormula("y ~ factor(c)", Read(text), Family.Logit)) == "merged-codes");
        Assert.Equal(merge, Codes(Glm.FromFormula("y ~ 1", Read(text), Family.Logit, new() { Cluster = "c" })) == "merged-codes");
        Assert.Equal((3, ""), (asText.Names.Length, Codes(asText)));
        Assert.Contains("has no column \"d\"", Refusal(() => Read(text, new() { TextColumns = ["d"] })), StringComparison.Ordinal);
    }

    [Fact]
    public void An_enumeration_declares_the_order_of_its_values()
    {
        Table table = Table.FromColumns(("y", Enumerable.Range(0, 4).Select(row => row % 2)), ("g", new List<Grade?> { Grade.Poor, Grade.Poor, Grade.Good, Grade.Good }));

        Assert.Equal<string>(["Poor", "Fair", "Good"], table.Column("g").DeclaredLevels);
        Assert.Equal("level-order", Codes(Glm.FromFormula("y ~ g", table, Family.Logit)));
        Assert.Equal("", Codes(Glm.FromFormula("y ~ relevel(g, \"Good\")", table, Family.Logit)));
    }

    [Fact]
    public void A_single_is_the_shortest_decimal_that_gives_it()
    {
        var random = new Random(8);
        float[] values = [.. Enumerable.Range(0, Fuzz.Runs(200_001)).Select(trial => (trial % 4) switch
        {
            0 => BitConverter.UInt32BitsToSingle((uint)random.NextInt64()),
            1 => (float)(random.Next(-1 << 22, 1 << 22) / Math.Pow(10, random.Next(12))),
            2 => MathF.ScaleB(random.Next(-1 << random.Next(24), 1 << random.Next(24)), -random.Next(40)),
            _ => random.NextSingle(),
        })];
        var wide = new double[values.Length];
        SinglePrecision.Widen(values, wide);

        Assert.Equal(values.Select(value => double.Parse(value.ToString("R", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)), wide);
        Assert.Equal(wide, values.Select(SinglePrecision.Widen));
        Assert.Equal("x=0.1", Table.FromRows([new { x = 0.1f }]).Show());
    }

    private static Table Column(string cells) => Read("y\tx\n" + string.Concat(cells.Split('|').Select(cell => $"1\t{cell}\n")));

    private static string Codes(Table table) => string.Join(' ', table.Warnings.Select(warning => warning.Code));

    private static string Codes(Model model) => string.Join(' ', model.Warnings.Select(warning => warning.Code));
}
