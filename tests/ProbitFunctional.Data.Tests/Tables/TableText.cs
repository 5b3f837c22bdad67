using System.IO.Compression;
using System.Text;

namespace ProbitFunctional.Data.Tests.Tables;

/// <summary>Tables from text, and text from tables, so that a test can state what it expects in one line.</summary>
internal static class TableText
{
    public static Table Read(string text, ReadOptions? options = null) => Read(Encoding.UTF8.GetBytes(text), options);

    public static Table Read(byte[] bytes, ReadOptions? options = null) => Table.Read(new MemoryStream(bytes), options, "t.csv");

    public static Table ReadInBlocks(string text, int blockBytes, ReadOptions? options = null) =>
        ReadContext.Run(options ?? new(), context => DelimitedText.Read(new(new MemoryStream(Encoding.UTF8.GetBytes(text)), default), "t.csv", context, blockBytes));

    public static byte[] Gzip(byte[] bytes, CompressionLevel level = CompressionLevel.Fastest)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, level))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    public static string Refusal(Func<object> action) => Assert.Throws<BadInputException>(action).Message;

    /// <summary>Such as "x=1.5,NA; g='a','b'": the values as a model would get them.</summary>
    public static string Show(this Table table) => string.Join("; ", table.ColumnNames.Select(name => $"{name}={table.Show(name)}"));

    public static string Show(this Table table, string name) => string.Join(',', table.Column(name).Kind is ColumnKind.Text or ColumnKind.Logical
        ? table.Categories(table.Column(name).Levels(int.MaxValue)).Select(level => level is null ? "NA" : $"'{level}'")
        : table.Numbers(name).Select(number => double.IsNaN(number) ? "NA" : FormattableString.Invariant($"{number}")));

    public static double[] Numbers(this Table table, string name)
    {
        Column column = table.For([name], [name]).Column(name);
        column.RequireNumbers();
        return [.. table.ChunkRows.SelectMany((rows, chunk) =>
        {
            var numbers = new double[rows];
            column.ReadNumbers(chunk, 0, numbers);
            return numbers;
        })];
    }

    public static string?[] Categories(this Table table, Levels levels) => [.. table.ChunkRows.SelectMany((rows, chunk) =>
    {
        var codes = new int[rows];
        levels.ReadCodes(table, chunk, codes);
        return codes.Select(code => code < 0 ? null : levels.Names[code]);
    })];

    /// <summary>The warnings about a column's levels.</summary>
    public static Warning[] Doubts(this Column column) => [.. LevelWarnings.Of(column, column.Levels(1000).Names)];
}
