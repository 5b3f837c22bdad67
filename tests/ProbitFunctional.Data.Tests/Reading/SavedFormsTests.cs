using System.Globalization;
using System.Text;
using ProbitFunctional.Data.Tests.Tables;
using static ProbitFunctional.Data.Tests.Tables.TableText;

namespace ProbitFunctional.Data.Tests.Reading;

public class SavedFormsTests
{
    private const string Clean = "x,g,y\n1.5,a,1\n-2.25,é,0\n3,a,1\n";
    private const string Values = "x=1.5,-2.25,3; g='a','é','a'; y=1,0,1";

    [Theory]
    [InlineData(Clean)]
    [InlineData("\uFEFFx,g,y\r\n1.5,a,1\r\n-2.25,é,0\r\n3,a,1")]
    [InlineData("x,g,y\r1.5,a,1\r-2.25,é,0\n3,a,1\r\n\u001A")]
    [InlineData("x\tg\ty\n1.5\ta\t1\n-2.25\té\t0\n3\ta\t1\n")]
    [InlineData("x|g|y\n1.5|a|1\n-2.25|é|0\n3|a|1\n")]
    [InlineData("x;g;y\n1,5;a;1\n-2,25;é;0\n3;a;1\n")]
    [InlineData("sep=;\nx;g;y\n1.5;a;1\n-2.25;é;0\n3;a;1\n")]
    [InlineData("\"sep=:\"\nx:g:y\n1.5:a:1\n-2.25:é:0\n3:a:1\n")]
    [InlineData("    x  g y\n  1.5  a 1 \n-2.25  é 0\n    3  a 1\n")]
    [InlineData("x g y\n1,5 a 1\n-2,25 é 0\n3,0 a 1\n")]
    [InlineData("x\t\tg\ty\n1.5\t\ta\t1\n-2.25\té\t0\n3\t\ta\t1\n")]
    [InlineData("Study\nx g y\n1.5 a 1\n-2.25 é 0\n3 a 1\n")]
    [InlineData("x , g , y\n 1.5, \"a\" , 1\n-2.25,\u00A0é,0\n3,a,1\n")]
    [InlineData("\"x\",\"g\",\"y\"\n\"1.5\",\"a\",\"1\"\n\"-2.25\",\"é\",\"0\"\n=\"3\",\"a\",\"1\"\n")]
    [InlineData("x,g,y\n15e-1,a,+1\n−2.25,é,0.0\n3.,a,1E0\n")]
    [InlineData("Heart study,,\n,,\nx,g,y\n1.5,a,1\n\n  \n-2.25,é,0\n3,a,1\n,,\n\n")]
    [InlineData("Heart study, 1983\nRows: 3\n\nx,g,y\n1.5,a,1\n-2.25,é,0\n3,a,1\n")]
    [InlineData("A heart study\nx\tg\ty\n1.5\ta\t1\n-2.25\té\t0\n3\ta\t1\n")]
    [InlineData("Exported,today,\nRows,3,\nx,g,y\n1.5,a,1\n-2.25,é,0\n3,a,1\n")]
    [InlineData("# one, two, three\n# four\nx,g,y\n1.5,a,1\n-2.25,é,0\n3,a,1\n")]
    [InlineData("Inputs,,Outcome\nx,g,y\n1.5,a,1\n-2.25,é,0\n3,a,1\n")]
    [InlineData("\"\",x,g,y\n\"1\",1.5,a,1\n\"2\",-2.25,é,0\n\"3\",3,a,1\n")]
    [InlineData("\"x\" \"g\" \"y\"\n\"7\" 1.5 \"a\" 1\n\"2\" -2.25 \"é\" 0\n\"5\" 3 \"a\" 1\n")]
    [InlineData("x,g,y\n1,1.5,a,1\n2,-2.25,é,0\n3,3,a,1\n")]
    [InlineData("x,g,y,\n1.5,a,1,\n-2.25,é,0,\n3,a,1,\n")]
    [InlineData("x,g,y\n1.5,a,1,\n-2.25,é,0,\n3,a,1,\n")]
    [InlineData("x,g,y,\n1.5,a,1\n-2.25,é,0\n3,a,1\n")]
    [InlineData(",,x,g,y\n,,1.5,a,1\n,,-2.25,é,0\n,,3,a,1\n")]
    public void A_file_as_people_save_it_gives_the_clean_values_with_no_warning_but_of_its_titles(string text)
    {
        Table table = Read(text);

        Assert.Equal(Values, table.Show());
        Assert.All(table.Warnings, warning => Assert.Contains("skipped as notes above the header", warning.Message, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("x\n1\n2\n", "x=1,2")]
    [InlineData("city\nNew York\nSan Jose\nLe Mans\n", "city='New York','San Jose','Le Mans'")]
    [InlineData("class\n1 st\n2 nd\n", "class='1 st','2 nd'")]
    [InlineData("\"x\"\n\"1\" 5\n\"2\" 7\n", "x=5,7")]
    [InlineData(",x\n0,5\n1,7\n", "x=5,7")]
    [InlineData("a,b\nu,v\n", "a='u'; b='v'")]
    [InlineData("Survey\na,b\nu,v\nu,w\n", "a='u','u'; b='v','w'")]
    [InlineData("From,me,\n\na,b,c\nu,v,w\nu,w,w\n", "a='u','u'; b='v','w'; c='w','w'")]
    [InlineData("id,2023,2024\na,1.5,2\nb,3,4\n", "id='a','b'; 2023=1.5,3; 2024=2,4")]
    [InlineData("mass, kg;size\n1,5;2\n2,5;3\n", "mass, kg=1.5,2.5; size=2,3")]
    [InlineData("x,tags\n1,a;b\n2,c;d\n", "x=1,2; tags='a;b','c;d'")]
    [InlineData("city      n\nNew York  1\nRome      2\n", "city='New York','Rome'; n=1,2")]
    [InlineData("A long, fine title\ng\tx\ty\te\narm a\t1\t2\t\narm b\t3\t4\t\n", "g='arm a','arm b'; x=1,3; y=2,4; e=NA,NA")]
    [InlineData("h,y\n5'10\",1\n6'1\",0\n", "h='5'10\"','6'1\"'; y=1,0")]
    [InlineData("t,y\n\"a,\"\"b\"\"\r\nc\",1\n\"\",0\n", "t='a,\"b\"\nc',NA; y=1,0")]
    [InlineData("x,y\n,1\nNA,1\n#N/A,1\nNaN,1\n.,1\n2,1\n", "x=NA,NA,NA,NA,NA,2; y=1,1,1,1,1,1")]
    public void Small_and_odd_tables_are_read_as_meant(string text, string values) => Assert.Equal(values, Read(text).Show());

    [Theory]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public void Wide_encodings_are_recognised_also_inside_gzip(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)];

        Assert.Equal(Values, Read(bytes).Show());
        Assert.Equal(Values, Read(Gzip(bytes)).Show());
    }

    [Fact]
    public void Windows_1252_is_guessed_with_a_warning_that_the_option_settles()
    {
        byte[] bytes = Encoding.Latin1.GetBytes(Clean);
        Table guessed = Read(bytes);

        Assert.Equal(Values, guessed.Show());
        Assert.StartsWith("t.csv, line 3 is not UTF-8", Assert.Single(guessed.Warnings).Message, StringComparison.Ordinal);
        Table told = Read(bytes, new ReadOptions { Encoding = CodePagesEncodingProvider.Instance.GetEncoding(1251) });
        Assert.Equal("'a','й','a'", told.Show("g"));
        Assert.Empty(told.Warnings);
        Assert.StartsWith("t.csv, line 3 has bytes", Refusal(() => Read(bytes, new ReadOptions { Encoding = Encoding.UTF8 })), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("x,y\n\"1,5\",1\n\"2,5\",0\n", "x=1.5,2.5; y=1,0", "decimal-comma")]
    [InlineData("x y\nann 5 1\nbob 7 0\n", "x=5,7; y=1,0", "row-names")]
    [InlineData("x,,y\n1,2,3\n4,5,6\n", "x=1,4; y=3,6", "unnamed-column")]
    [InlineData("g,n\na,1\nb,2\nTotal,3\n,\n", "g='a','b','Total'; n=1,2,3", "totals-row")]
    public void A_guess_that_could_change_a_result_gets_a_warning(string text, string values, string code)
    {
        Table table = Read(text);

        Assert.Equal(values, table.Show());
        Assert.Equal(code, Assert.Single(table.Warnings).Code);
    }

    [Theory]
    [InlineData("x;y\n1.234;1\n987;0\n", "1.234,987", "1234,987")]
    [InlineData("x;y\n1,234;1\n987;0\n", "1234,987", "1.234,987")]
    [InlineData("x,y\n\"1,234\",1\n\"2,500\",0\n", "1234,2500", "1.234,2.5")]
    public void A_mark_that_may_group_thousands_is_refused_until_the_option_settles_it(string text, string withPoint, string withComma)
    {
        Assert.Matches("line 2: x is .*ReadOptions.Decimal", Refusal(() => Read(text).Show("x")));
        Assert.Equal("1,0", Read(text).Show("y"));
        Assert.Equal(withPoint, Read(text, new ReadOptions { Decimal = '.' }).Show("x"));
        Assert.Equal(withComma, Read(text, new ReadOptions { Decimal = ',' }).Show("x"));
    }

    [Fact]
    public void Two_delimiters_that_fit_equally_are_refused_until_the_option_settles_it()
    {
        const string Text = "a,b;c\nu,v;w\nx,y;z\n";

        Assert.Contains("semicolons or by commas", Refusal(() => Read(Text)), StringComparison.Ordinal);
        Assert.Equal("a,b='u,v','x,y'; c='w','z'", Read(Text, new ReadOptions { Delimiter = ';' }).Show());
    }

    [Fact]
    public void Markers_that_are_given_replace_the_usual_ones() =>
        Assert.Equal("x=NA,NA,NA,1; g='NA',NA,NA,'EU'", Read("x,g\n-99,NA\n-99.0,?\n?,\n1,EU\n", new ReadOptions { Missing = ["-99", "?"] }).Show());

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void The_culture_changes_nothing(string culture)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        try
        {
            Table table = Read("x,g\n-1.5,Ia\n+2.5e3,ib\n");
            Assert.Equal([-1.5, 2500], table.Numbers("x"));
            Assert.Equal<string>(["-1.5", "2500"], table.Column("x").Levels(9).Names);
            Assert.Equal<string>(["Ia", "ib"], table.Column("g").Levels(9).Names);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
