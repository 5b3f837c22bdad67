using System.IO.Compression;
using System.Text;
using ProbitFunctional.Data.Tests.Tables;
using static ProbitFunctional.Data.Tests.Tables.TableText;

namespace ProbitFunctional.Data.Tests.Reading;

public class BrokenFileTests
{
    [Theory]
    [InlineData("", "t.csv is empty")]
    [InlineData("\n,,\n \n", "t.csv is empty")]
    [InlineData("x,y\n", "line 1 has column names, but there are no rows")]
    [InlineData("1.5,1\n2.5,0\n3.5,1\n", "line 1 holds values")]
    [InlineData("x,y\n1,2\n3\n4,5\n", "line 3 has 1 field, but 2 are expected")]
    [InlineData("x,y\n3\n", "line 2 has 1 field, but 2 are expected")]
    [InlineData("x,y\n1,2\n3,4,\n4,5\n", "line 3 has 3 fields, but 2 are expected")]
    [InlineData("x,y\n1,5,1\n7,5,0\n2,5,1\n", "line 2 has 3 fields, but 2 are expected")]
    [InlineData("x,y\n1,2,3,4\n5,6,7,8\n", "line 2 has 4 fields, but 2 are expected")]
    [InlineData("t,y\n\"a\nb\",1\nc\nd,0\n", "line 4 has 1 field")]
    [InlineData("x y z\n1 2 3\n4   6\n7 8 9\n", "write NA for a missing value")]
    [InlineData("x\tg\ty\n1\ta\t2\n3\tb 4\n5\tc\t6\n7\td\t8\n", "line 3 has 2 fields")]
    [InlineData("t,y\na,1\n\"b,0\nc,1\n", "line 3: a field starts with a quote")]
    [InlineData("t,y\na,1\n\"b,0\n\"c\",1\n", "line 3: a field starts with a quote")]
    [InlineData("\"t,y\na,1\n", "line 1: a field starts with a quote")]
    [InlineData("x,y\nmmol/l,\n1,2\n3,4\n5,6\n", "line 2: x is \"mmol/l\"")]
    [InlineData("x,y\n1o,2o\n1,2\n3,4\n5,6\n", "line 2: x is \"1o\"")]
    [InlineData("PK\u0003\u0004", "could not be read as a zip archive")]
    [InlineData("PAR1\u0015\u0004", "is a Parquet file")]
    [InlineData("[{\"x\": 1}]", "holds JSON")]
    [InlineData("\u0001\u0002\u0003\u0004\u0005", "is not delimited text")]
    public void A_broken_file_is_refused_with_its_line(string text, string expected) =>
        Assert.Contains(expected, Refusal(() => Read(text).Show()), StringComparison.Ordinal);

    [Fact]
    public void A_value_after_the_separator_that_ends_each_row_is_refused() => Assert.Contains(
        "line 2002 has 3 fields, but 2 are expected",
        Refusal(() => Read($"x,y\n{string.Concat(Enumerable.Repeat("1,2,\n", 2000))}4,5,6\n")),
        StringComparison.Ordinal);

    [Fact]
    public void A_path_that_is_no_file_is_bad_input()
    {
        Assert.Contains("does not exist", Refusal(() => Table.Read("no/such.csv")), StringComparison.Ordinal);
        Assert.Contains("is not a path", Refusal(() => Table.Read("")), StringComparison.Ordinal);
    }

    [Fact]
    public void Options_out_of_range_are_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => Read("x\n1", new ReadOptions { Delimiter = '"' }));
        Assert.Throws<ArgumentOutOfRangeException>(() => Read("x\n1", new ReadOptions { Decimal = ';' }));
        Assert.Throws<ArgumentOutOfRangeException>(() => Read("x\n1", new ReadOptions { Storage = (Storage)7 }));
    }

    [Theory]
    [InlineData(CompressionLevel.NoCompression)]
    [InlineData(CompressionLevel.Optimal)]
    public void Gzip_that_is_cut_short_anywhere_is_refused(CompressionLevel level)
    {
        byte[] whole = Gzip(Encoding.UTF8.GetBytes("x\n" + string.Join('\n', Enumerable.Range(0, 100))), level);

        Assert.Equal(100, Read(whole).RowCount);
        for (int length = 2; length < whole.Length; length++)
        {
            Assert.Contains("damaged or cut short", Refusal(() => Read(whole[..length])), StringComparison.Ordinal);
        }
    }

    [Fact]
    public void Gzip_files_that_were_joined_are_read_as_one() =>
        Assert.Equal("x=1,2", Read([.. Gzip("x\n1\n"u8.ToArray()), .. Gzip("2\n"u8.ToArray())]).Show());

    [Theory]
    [InlineData("", "line 1 is longer than the limit of 4 MiB")]
    [InlineData("x,y\n1,2\n", "line 3 is longer than the limit of 4 MiB")]
    [InlineData("x,y\n1,\"\n", "line 2: a field starts with a quote")]
    public void A_gzip_line_of_2_GiB_is_refused_after_its_first_megabytes(string start, string expected)
    {
        byte[] megabyte = Gzip(Encoding.UTF8.GetBytes(new string('7', 1 << 20)), CompressionLevel.SmallestSize);
        using var stream = new MemoryStream();
        stream.Write(Gzip(Encoding.UTF8.GetBytes(start)));
        for (int i = 0; i < 2048; i++)
        {
            stream.Write(megabyte);
        }

        stream.Position = 0;
        Assert.Contains(expected, Refusal(() => Table.Read(stream)), StringComparison.Ordinal);
        Assert.True(stream.Position < stream.Length / 50);
    }

    [Fact]
    public void Too_many_columns_are_refused() =>
        Assert.Contains("more than 100,000 fields", Refusal(() => Read(new string(',', 100_000) + "x\n")), StringComparison.Ordinal);
}
