using System.IO.Compression;

namespace ProbitFunctional.Cli.Tests.Input;

/// <summary>Tables from bytes, and their cells as one line of text.</summary>
internal static class Reading
{
    public static string Refusal(Action action) => Assert.Throws<BadInputException>(action).Message;

    public static string Cells(Table table, string name) => string.Join('|', Enumerable.Range(0, table.ChunkRows.Count).SelectMany(table.Column(name).ReadText));

    public static string Codes(Table table) => string.Join(' ', table.Warnings.Select(warning => warning.Code));

    /// <summary>A column as a model gets it.</summary>
    public static double[] Numbers(Table table, string name)
    {
        Data.Column column = table.For([name], [name]).Column(name);
        column.RequireNumbers();
        return [.. table.ChunkRows.SelectMany((rows, chunk) =>
        {
            var numbers = new double[rows];
            column.ReadNumbers(chunk, 0, numbers);
            return numbers;
        })];
    }

    /// <summary>Reads from a decompressing stream, which cannot seek, as a pipe cannot.</summary>
    public static Table Pipe(byte[] bytes, ReadOptions? options = null)
    {
        var packed = new MemoryStream();
        using (var deflate = new DeflateStream(packed, CompressionLevel.NoCompression, leaveOpen: true))
        {
            deflate.Write(bytes);
        }

        packed.Position = 0;
        using var pipe = new DeflateStream(packed, CompressionMode.Decompress);
        return Table.Read(pipe, options, "standard input");
    }

    /// <summary>Asserts that half a file is refused, and that one with a wrong byte is refused or passes the check.</summary>
    public static void Damage(byte[] whole, Action<Table> check)
    {
        var random = new Random(5);
        Assert.Contains("could not be read as", Refusal(() => Pipe(whole[..(whole.Length / 2)])), StringComparison.Ordinal);
        for (int trial = 0; trial < 100; trial++)
        {
            byte[] bytes = [.. whole];
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            Exception? error = Record.Exception(() => check(Table.Read(new MemoryStream(bytes))));
            Assert.True(error is null or BadInputException, error?.ToString());
        }
    }
}
