using System.IO.Compression;
using System.Text;
using ProbitFunctional.Data.Tests.Tables;
using static ProbitFunctional.Data.Tests.Tables.TableText;

namespace ProbitFunctional.Data.Tests.Reading;

public sealed class ContainerTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData(1)]
    [InlineData(512)]
    [InlineData(100_000)]
    public void Gzip_may_be_padded_but_not_followed_by_anything_else(int zeros)
    {
        byte[] whole = Gzip("x\n1\n2\n"u8.ToArray()), padding = new byte[zeros];

        Assert.Equal("x=1,2", Read([.. whole, .. padding]).Show());
        Assert.All<byte[]>(
            [[.. whole, .. padding, .. whole], [.. whole, .. whole[1..], .. padding], [.. whole[..^10], .. padding]],
            bytes => Assert.Contains("damaged or cut short", Refusal(() => Read(bytes)), StringComparison.Ordinal));
    }

    [Fact]
    public void A_zip_with_one_data_file_is_read_and_one_with_two_is_refused()
    {
        Table table = Read(Zip(("a/rows.csv", "x\n1\n"), ("__MACOSX/a/._rows.csv", "?"), ("about.txt", "Rows.")));

        Assert.Equal(("x=1", "t.csv/a/rows.csv, line 2", "skipped-files"), (table.Show(), table.Place(0, 0), table.Warnings.Single().Code));
        Assert.Contains("(\"a.csv\", \"b.csv\")", Refusal(() => Read(Zip(("a.csv", "x\n1\n"), ("b.csv", "x\n2\n")))), StringComparison.Ordinal);
        Assert.Contains("no data file", Refusal(() => Read(Zip())), StringComparison.Ordinal);
        Assert.Contains("compressed twice", Refusal(() => Read(Gzip(Zip(("a.csv", "x\n1\n"))))), StringComparison.Ordinal);
    }

    [Fact]
    public void A_changed_digit_in_a_zip_is_refused()
    {
        byte[] bytes = Zip(("a.csv", "x\n123456789\n7\n"));
        bytes[bytes.AsSpan().IndexOf("789"u8)]++;

        Assert.Contains("do not match their checksum", Refusal(() => Read(bytes)), StringComparison.Ordinal);
    }

    [Fact]
    public void Gzip_that_expands_without_bound_is_refused_early()
    {
        byte[] megabyte = Gzip(Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat($"1,{new string('a', 1021)}\n", 1024))), CompressionLevel.SmallestSize);
        using var stream = new MemoryStream([.. Gzip("x,y\n"u8.ToArray()), .. Enumerable.Repeat(megabyte, 1000).SelectMany(bytes => bytes)]);

        Assert.Contains("more than 250 times its size", Refusal(() => Table.Read(stream)), StringComparison.Ordinal);
        Assert.True(stream.Position < stream.Length / 10);
    }

    [Fact]
    public void A_format_of_another_package_names_it()
    {
        Assert.Contains("add the package ProbitFunctional.Excel", Refusal(() => Read(Zip(("xl/workbook.xml", "<workbook/>")))), StringComparison.Ordinal);
        Assert.Contains("add the package ProbitFunctional.Parquet", Refusal(() => Read("PAR1\u0015\u0004")), StringComparison.Ordinal);
    }

    [Fact]
    public void Parts_are_joined_in_the_order_of_their_numbers_and_keep_their_own_places()
    {
        Write(("part-10.csv", "g;x\nc;1.500\n"), ("part-2.csv", "x;g\n1,25;a\n2;b\n"), ("part-3.csv", "x;g\n"), ("part-4.csv", ""), (".part-2.csv.crc", "?"), ("README.md", "Parts."));
        Table table = Table.Read(folder.FullName);

        Assert.Equal("g='a','b','c'", $"g={table.Show("g")}");
        Assert.Equal([1.25, 2, 1500], table.Numbers("x"));
        Assert.Equal($"{folder.Name}/part-10.csv, line 2", table.Place(1, 0));
        Assert.Equal("skipped-files", table.Warnings.Single().Code);
    }

    [Theory]
    [InlineData("b.csv", "x,z\n1,2\n", "b.csv has the column \"z\", which")]
    [InlineData("b.csv", "x\n1\n", "a.csv has the column \"y\", which")]
    [InlineData("k=1/b.csv", "x,y\n1,2\n", "has the folder key \"k\"")]
    [InlineData("b.csv", "x,y\n1,2\n3", "b.csv, line 3 has 1 field")]
    [InlineData("_delta_log/0.json", "{}", "Export its current rows")]
    [InlineData("1/2/3/4/5/6/7/8/9/10/11/12/13/14/15/16/b.csv", "x,y\n1,2\n", "past the limits")]
    public void A_part_that_does_not_belong_is_refused_by_name(string name, string text, string said)
    {
        Write(("a.csv", "x,y\n1,2\n"), (name, text));
        Assert.Contains(said, Refusal(() => Table.Read(folder.FullName)), StringComparison.Ordinal);
    }

    [Fact]
    public void What_is_saved_or_shared_has_the_files_name_and_not_its_folder()
    {
        Write(("d.csv", "Title\ny,x\n0,1\n1,2\n0,3\n1,N/A\n1,1\n"));
        Table table = Table.Read(Path.Combine(folder.FullName, "d.csv"));
        Fit fit = Glm.FromFormula("y ~ x", table, Family.Logit).Fit();
        using var saved = new MemoryStream();
        fit.ToPredictor().Save(saved);

        Assert.Equal((Path.Combine(folder.FullName, "d.csv"), "d.csv"), (table.Name, fit.Model.DataName));
        Assert.All([Encoding.UTF8.GetString(saved.ToArray()), System.Text.Json.JsonSerializer.Serialize(fit)], text =>
        {
            Assert.Contains("d.csv", text, StringComparison.Ordinal);
            Assert.DoesNotContain(folder.Name, text, StringComparison.Ordinal);
        });
    }

    private static byte[] Zip(params (string Name, string Text)[] files)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, string text) in files)
            {
                using Stream entry = zip.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return bytes.ToArray();
    }

    private void Write(params (string Name, string Text)[] files)
    {
        foreach ((string name, string text) in files)
        {
            var file = new FileInfo(Path.Combine(folder.FullName, name));
            file.Directory!.Create();
            File.WriteAllText(file.FullName, text);
        }
    }
}
