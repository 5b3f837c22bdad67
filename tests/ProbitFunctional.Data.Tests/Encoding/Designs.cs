using ProbitFunctional.Formulas;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Data.Tests.Formulas;

/// <summary>What the tests of formulas share.</summary>
internal static class Designs
{
    /// <summary>A file that is kept beside the tests' source.</summary>
    public static string Kept(string path)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "ProbitFunctional.sln")))
        {
            folder = folder.Parent ?? throw new FileNotFoundException("The tests run outside the repository.");
        }

        return Path.Combine(folder.FullName, "tests", "ProbitFunctional.Data.Tests", path);
    }

    /// <summary>A table from CSV text with | for its line ends.</summary>
    public static Table Csv(string text) =>
        Table.Read(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(text.Replace('|', '\n'))), new() { Delimiter = ',' }, "d.csv");

    /// <summary>The columns of a model's design, as the formula made them.</summary>
    public static double[][] Columns(Model model)
    {
        var rows = (FormulaRows)model.Provenance.Encoding!;
        List<double>[] columns = [.. model.Names.Select(_ => new List<double>())];
        var expanded = new double[columns.Length * Tile.Capacity];
        for (int chunk = 0; chunk < rows.BlockRows.Count; chunk++)
        {
            using IRowBlock block = rows.Open(chunk);
            for (int first = 0; first < rows.BlockRows[chunk]; first += Tile.Capacity)
            {
                var tile = new Tile(rows.Layout, new double[rows.Layout.TileLength], Math.Min(Tile.Capacity, rows.BlockRows[chunk] - first));
                block.Fill(first, tile);
                Products.Expand(tile, expanded);
                for (int j = 0; j < columns.Length; j++)
                {
                    columns[j].AddRange(expanded.AsSpan(j * Tile.Capacity, tile.Rows));
                }
            }
        }

        return [.. columns.Select(column => column.ToArray())];
    }

    public static void Refused(Action act, params string[] mentions)
    {
        string message = Assert.Throws<BadInputException>(act).Message;
        Assert.All(mentions, mention => Assert.Contains(mention, message, StringComparison.Ordinal));
    }

    /// <summary>Within a share of the expected value's size, or of <paramref name="floor"/> if that is larger.</summary>
    public static void Close(double expected, double actual, double share, double floor = 0) =>
        Assert.True(Math.Abs(actual - expected) <= share * Math.Max(floor, Math.Abs(expected)), $"Expected {expected:R}, but found {actual:R}.");
}
