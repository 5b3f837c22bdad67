using System.Globalization;
using Apache.Arrow;
using Apache.Arrow.Types;
using ParquetSharp;
using ParquetSharp.Arrow;
using static ProbitFunctional.Cli.Tests.Input.Reading;
using Column = ParquetSharp.Column;
using Encoding = ParquetSharp.Encoding;

namespace ProbitFunctional.Cli.Tests.Input;

public sealed class ParquetTests : IDisposable
{
    private readonly Session session = new();

    public static TheoryData<Compression> Compressions =>
        [Compression.Uncompressed, Compression.Snappy, Compression.Gzip, Compression.Brotli, Compression.Zstd, Compression.Lz4, Compression.Lz4Hadoop];

    public void Dispose() => session.Dispose();

    [Theory]
    [MemberData(nameof(Compressions))]
    public void Random_tables_read_back_equal_in_every_encoding_and_page_version(Compression compression)
    {
        var random = new Random((int)compression);
        foreach (ParquetDataPageVersion version in Enum.GetValues<ParquetDataPageVersion>())
        {
            // Each column goes through its encodings, and the last round has dictionaries.
            for (int round = 0; round < 4; round++)
            {
                Sample[] columns = RandomColumns(random, round == 0 ? 9000 : random.Next(1, 300));
                using WriterPropertiesBuilder builder = new WriterPropertiesBuilder().Compression(compression).DataPageVersion(version).DataPagesize(random.Next(200, 5000));
                foreach (Sample column in round < 3 ? columns : [])
                {
                    builder.DisableDictionary(column.Column.Name).Encoding(column.Column.Name, column.Encodings[round % column.Encodings.Length]);
                }

                Table table = Table.Read(new MemoryStream(Write(builder, columns, random.Next(1, 4))));
                Assert.All(columns, column => Assert.Equal(string.Join('|', column.Expected), Cells(table, column.Column.Name)));
            }
        }
    }

    [Fact]
    public void A_table_so_wide_that_a_batch_fills_several_chunks_keeps_its_nulls_in_their_rows()
    {
        Sample first = Of(new Column<int?>("x"), [.. Enumerable.Range(0, 8000).Select(row => row % 7 == 0 ? null : (int?)row)]);
        var zeros = new int[8000];
        Table table = Table.Read(new MemoryStream(Write(new(), [first, .. Enumerable.Range(0, 300).Select(index => Of(new Column<int>($"z{index}"), zeros, _ => "0"))])));

        Assert.True(table.ChunkRows.Count > 1);
        Assert.Equal(string.Join('|', first.Expected), Cells(table, "x"));
    }

    [Fact]
    public void A_decimal_with_more_digits_than_a_double_keeps_its_scale()
    {
        Table table = Pipe(Write(new(), [Of(new Column<decimal>("x", LogicalType.Decimal(28, 18)), [1.5m, -1234.000000000000000001m])]));
        Assert.Equal([1.5, -1234], Numbers(table, "x"));
    }

    [Fact]
    public void Markers_match_by_value_and_lists_are_refused_only_where_they_are_used()
    {
        Sample[] columns =
        [
            Of(new Column<decimal>("price", LogicalType.Decimal(9, 2)), [-99m, 1.5m]),
            Of(new Column<float>("dose"), [-99.9f, 0.1f]),
            Of(new Column<int[]>("tags"), [[1], [2, 3]]),
        ];
        Table table = Pipe(Write(new(), columns), new() { Missing = ["-99", "-99.9", "-7"] });

        Assert.Equal(("|1.5", "|0.1", "unused-marker"), (Cells(table, "PRICE"), Cells(table, "dose"), Codes(table)));
        Assert.Contains("lists or nested records", Refusal(() => table.Column("tags")), StringComparison.Ordinal);
        Assert.Equal(2, Pipe(Write(new(), columns), new() { Columns = ["tags"] }).RowCount);
    }

    [Fact]
    public void A_declared_order_is_kept_and_warned_of_where_it_changes_the_reference()
    {
        var type = new DictionaryType(Int8Type.Default, StringType.Default, ordered: true);
        var schema = new Apache.Arrow.Schema([new Field("y", type, nullable: true)], null);
        using var values = new DictionaryArray(
            type, new Int8Array.Builder().AppendRange([2, 0, 2, 2]).Build(), new StringArray.Builder().AppendRange(["well", "unused", "ill"]).Build());
        string path = session.PathOf("y.parquet");
        using (var writer = new FileWriter(path, schema, arrowProperties: new ArrowWriterPropertiesBuilder().StoreSchema().Build()))
        {
            writer.WriteRecordBatch(new RecordBatch(schema, [values], 4));
            writer.Close();
        }

        Outcome sorted = session.Model("fit", path, "y ~ 1", "--family logit --json");
        Outcome chosen = session.Model("fit", path, "y ~ 1", "--family logit --json --reference y=well");

        Assert.Equal<string>(["well", "unused", "ill"], Table.Read(path).Column("y").DeclaredLevels);
        Assert.Equal((true, false), (sorted.Warnings.Contains("level-order"), chosen.Warnings.Contains("level-order")));
        Assert.Equal(-Math.Log(3), sorted.Column("coefficients", "estimate")[0], 1e-7);
        Assert.Equal(Math.Log(3), chosen.Column("coefficients", "estimate")[0], 1e-7);
    }

    [Fact]
    public void The_folders_of_a_partitioned_table_become_columns()
    {
        foreach ((string folder, double x) in new[] { ("year=2023/city=New%20York", 1.5), ("year=2024/city=__HIVE_DEFAULT_PARTITION__", 2.5) })
        {
            Directory.CreateDirectory(session.PathOf(folder));
            File.WriteAllBytes(session.PathOf($"{folder}/part-0.parquet"), Write(new(), [Of(new Column<double>("x"), [x, -x])]));
        }

        session.Write("_SUCCESS", "");
        Table table = Table.Read(session.Folder);

        Assert.Equal(["1.5|-1.5|2.5|-2.5", "2023|2023|2024|2024", "New York|New York||"], table.ColumnNames.Select(name => Cells(table, name)));
        Assert.Equal([2023, 2023, 2024, 2024], Numbers(table, "year"));
        Assert.Empty(table.Warnings);
    }

    [Fact]
    public void A_page_that_fails_its_checksum_is_refused_where_its_column_is_used()
    {
        byte[] bytes = Write(
            new WriterPropertiesBuilder().Compression(Compression.Uncompressed).DisableStatistics().EnablePageChecksum(),
            [Of(new Column<double>("x"), [1.5, Math.PI]), Of(new Column<int>("y"), [1, 2])]);
        bytes[bytes.AsSpan().IndexOf(BitConverter.GetBytes(Math.PI))]++;

        Assert.Equal("1|2", Cells(Pipe(bytes), "y"));
        Assert.Contains("x could not be decoded", Refusal(() => Pipe(bytes).Column("x")), StringComparison.Ordinal);
    }

    [Fact]
    public void A_damaged_file_gives_a_table_or_bad_input() =>
        Damage(Write(new(), RandomColumns(new Random(1), 20)), table => Assert.InRange(table.RowCount, 0, 20));

    private static Sample Of<T>(Column<T> column, T[] values, Func<T, string?>? show = null, params Encoding[] encodings) => new(
        column,
        [.. values.Select(show ?? (value => Convert.ToString(value, CultureInfo.InvariantCulture)))],
        [Encoding.Plain, .. encodings],
        (group, rows) =>
        {
            using LogicalColumnWriter<T> writer = group.NextColumn().LogicalWriter<T>();
            writer.WriteBatch(values[rows]);
        });

    private static Sample[] RandomColumns(Random random, int rows)
    {
        T?[] Optional<T>(Func<T> next)
            where T : struct => [.. Enumerable.Range(0, rows).Select(_ => random.Next(8) == 0 ? (T?)null : next())];
        string[] words = ["é", "éa", "éè", "naïve", "naïf", "東京", "東北", "007"];
        Encoding[] whole = [Encoding.DeltaBinaryPacked, Encoding.ByteStreamSplit];
        return
        [
            Of(new Column<double?>("double"), Optional(() => random.NextDouble() + 1), null, Encoding.ByteStreamSplit),
            Of(new Column<float?>("single"), Optional(() => random.NextSingle() + 1), null, Encoding.ByteStreamSplit),
            Of(new Column<Half?>("half"), Optional(() => (Half)(random.NextSingle() + 1)), null, Encoding.ByteStreamSplit),
            Of(new Column<sbyte?>("int8"), Optional(() => (sbyte)random.Next()), null, whole),
            Of(new Column<uint?>("uint32"), Optional(() => (uint)random.NextInt64()), null, whole),
            Of(new Column<long?>("int64"), Optional(() => random.NextInt64() >> random.Next(60)), null, whole),
            Of(new Column<bool?>("truth"), Optional(() => random.Next(3) == 0), truth => truth?.ToString().ToUpperInvariant(), Encoding.Rle),
            Of(new Column<decimal?>("decimal", LogicalType.Decimal(20, 3)), Optional(() => random.Next(-99999, 99999) / 1000m), null, Encoding.DeltaByteArray),
            Of(new Column<DateOnly?>("date"), Optional(() => DateOnly.FromDayNumber(random.Next(700_000, 750_000))), day => day?.ToString("O", CultureInfo.InvariantCulture), whole),
            Of(new Column<Guid?>("uuid"), Optional(() => new Guid(random.Next(), 1, 2, 3, 4, 5, 6, 7, 8, 9, 10))),
            Of(new Column<string?>("text"), random.GetItems<string?>([.. words, null], rows), null, Encoding.DeltaByteArray, Encoding.DeltaLengthByteArray),
        ];
    }

    private static byte[] Write(WriterPropertiesBuilder builder, Sample[] columns, int groups = 1)
    {
        using var stream = new MemoryStream();
        using WriterProperties properties = builder.Build();
        using var file = new ParquetSharp.IO.ManagedOutputStream(stream, leaveOpen: true);
        using var writer = new ParquetFileWriter(file, [.. columns.Select(column => column.Column)], properties);
        int rows = columns[0].Expected.Length;
        for (int index = 0; index < groups; index++)
        {
            using RowGroupWriter group = writer.AppendRowGroup();
            System.Array.ForEach(columns, column => column.Write(group, (rows * index / groups)..(rows * (index + 1) / groups)));
        }

        writer.Close();
        return stream.ToArray();
    }

    private sealed record Sample(Column Column, string?[] Expected, Encoding[] Encodings, Action<RowGroupWriter, Range> Write);
}
