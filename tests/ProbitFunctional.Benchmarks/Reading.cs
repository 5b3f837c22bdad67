using ParquetSharp;

namespace ProbitFunctional.Benchmarks;

/// <summary>Times Table.Read on the same rows as CSV and as Parquet.</summary>
internal static class Reading
{
    private const int Rows = 2_000_000, Columns = 20;

    public static void Run()
    {
        using var programs = new Programs();
        var data = Simulated.Draw(Family.Probit, Rows, Columns);
        data.WriteCsv(programs.PathOf("rows.csv"));
        WriteParquet(programs.PathOf("doubles.parquet"), data, value => value);
        WriteParquet(programs.PathOf("singles.parquet"), data, value => (float)value);
        Console.WriteLine("| File | Size | Time |\n| --- | ---: | ---: |");
        foreach (string name in new[] { "rows.csv", "doubles.parquet", "singles.parquet" })
        {
            double seconds = Timing.Median(() => Table.Read(programs.PathOf(name)).RowCount).Seconds;
            Console.WriteLine($"| {name} | {new FileInfo(programs.PathOf(name)).Length / 1e6:F0} MB | {Timing.Text(seconds)} |");
        }
    }

    // One row group, with Snappy, and the six decimals of the CSV file.
    private static void WriteParquet<T>(string path, Simulated data, Func<double, T> narrow)
    {
        using var writer = new ParquetFileWriter(path, [.. Enumerable.Range(0, Columns).Select(j => new Column<T>(j == 0 ? "y" : $"x{j}"))], Compression.Snappy);
        using RowGroupWriter group = writer.AppendRowGroup();
        for (int j = 0; j < Columns; j++)
        {
            using LogicalColumnWriter<T> column = group.NextColumn().LogicalWriter<T>();
            column.WriteBatch(Enumerable.Range(0, Rows).Select(i => narrow(j == 0 ? data.Y[i] : Math.Round(data.X[i, j - 1], 6))).ToArray());
        }

        writer.Close();
    }
}
