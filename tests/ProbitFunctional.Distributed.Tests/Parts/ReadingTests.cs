using ParquetSharp;

namespace ProbitFunctional.Distributed.Tests;

/// <summary>What one part shows must count for all, as it does when one process reads the folder.</summary>
[Collection(nameof(Clusters))]
public sealed class ReadingTests(Clusters clusters)
{
    [SkippableTheory]
    [InlineData("y ~ x", "", "(Intercept)", "y;x|1;2|0;3|1;4", "y;x|0;1,5|1;2,25|0;7,5")]
    [InlineData("y ~ x", "", "t/1.csv, line 2: x is \"$1,200.50\", which was read as 1200.5", "y,x|1,900|0,N/A|0,700", "y,x|0,\"$1,200.50\"|1,$800|1,?")]
    [InlineData("y ~ x", "", "t/1.csv, line 2: x is \"€3\", which is not a number", "y,x|1,$1|0,$2", "y,x|0,€3|1,€4")]
    [InlineData("y ~ x", "", "t/0.csv, line 2: x is \"5%\", which is not a number", "y,x|1,5%|0,7%", "y,x|0,3|1,4")]
    [InlineData("y ~ x", "", "t/1.csv, line 3: x is \"4.4o\", which is not a number", "y,x|1,1|0,2", "y,x|0,3|1,4.4o", "y,x|0,oops")]
    [InlineData("y ~ x", "", "t/1.csv, line 2: x is \"yes\", which is not a number", "y,x|1,1|0,2|1,3", "y,x|0,yes|1,no")]
    [InlineData("y ~ x", "", "t/1.csv, line 3 has", "y,x|1,1|0,2", "y,x|0,3|1,4,5|1,1|0,2|1,1")]
    [InlineData("y ~ log(x)", "", "t/2.csv, line 2: log(x) is not a finite number", "y,x|1,1|0,2", "y,x|0,3", "y,x|1,0", "y,x|1,-1")]
    [InlineData("y ~ x", "", "t/1.csv has the column \"z\", which t/0.csv lacks", "y,x|1,1|0,2", "y,x,z|0,3,1")]
    [InlineData("y ~ factor(x)", "", "t/1.csv, line 3: x is \"117\", and an earlier row has \"0117\"", "y,x|1,0117|0,2|0,0117", "y,x|1,2|0,117")]
    [InlineData("y ~ x", "--text x", "x[117]", "y,x|1,0117|0,0117", "y,x|1,117|0,117")]
    [InlineData("y ~ x", "--missing -9,-8,-7", "is \"-7\", which --missing lists", "y,x|1,1|0,-9|0,2", "y,x|1,3|0,-8|0,2")]
    [InlineData("y ~ x", "", "x[yes]", "y,x|1,YES|0,YES|0,NO", "y,x|1,no|0,yes", "y,x|1,|0,")]
    [InlineData("y ~ x", "", "x[c]", "y,x|1,b|0,b|,a", "y,x|1,c|0,c")]
    [InlineData("y ~ year + site", "", "site[v]", "year=1/site=u/0.csv:y|1|0|1", "year=2/site=u/0.csv:y|0|0|1", "year=2/site=v/0.csv:y|1|0", "README.md:words")]
    [InlineData("V1 ~ V2", "--no-header --encoding windows-1252 --skip 1", "V2", "title|1,1|0,2", "title|1,3|0,4")]
    [InlineData("y ~ x", "", "t is a folder with no rows", "y,x", "")]
    public void Parts_are_read_as_one_table(string formula, string options, string mention, params string[] parts)
    {
        string folder = clusters.Write(parts);

        Ran found = clusters.Run(2, "fit", folder, formula, options);

        Assert.Contains(mention, found.Output + found.Error, StringComparison.Ordinal);
        Assert.Equal(clusters.Run(0, "fit", folder, formula, options), found);
    }

    [SkippableFact]
    public void Parquet_parts_and_a_single_file_are_read()
    {
        string folder = clusters.Write("_SUCCESS:");
        foreach ((string name, int[] y) in new[] { ("a", new[] { 1, 1 }), ("b", [1, 0]) })
        {
            using var file = new ParquetFileWriter(Path.Join(folder, $"{name}.parquet"), [new Column<int>("y")]);
            using (LogicalColumnWriter<int> column = file.AppendRowGroup().NextColumn().LogicalWriter<int>())
            {
                column.WriteBatch(y);
            }

            file.Close();
        }

        double Intercept(string path) => Glm.FromFormula("y ~ 1", clusters.Of(2).Read(path), Family.Logit).Fit().Coefficients[0].Estimate;

        Assert.Equal(Math.Log(3), Intercept(folder), 1e-9);
        Assert.Equal(0, Intercept(Path.Join(folder, "b.parquet")), 1e-9);
    }

    [SkippableFact]
    public void A_part_that_changes_during_a_run_is_named()
    {
        string folder = clusters.Write("y,x|1,1|0,2", "y,x|1,3|0,4");
        Model model = Glm.FromFormula("y ~ x", clusters.Of(2).Read(folder), Family.Probit);

        File.AppendAllText(Path.Join(folder, "1.csv"), "\n1,5");
        Thread.Sleep(150);

        Assert.StartsWith("t/1.csv changed during the run", Assert.Throws<BadInputException>(() => model.TryFit()).Message, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_worker_reads_nothing_outside_its_root_whatever_the_links()
    {
        using var outside = new Session();
        string secret = outside.Write("secret.csv", "y|1|0");
        (string toFile, string toFolder, string within) = (clusters.Write("y|1|0"), clusters.Write("y|1|0"), clusters.Write("y|1|0"));
        File.CreateSymbolicLink(Path.Join(toFile, "1.csv"), secret);
        Directory.CreateSymbolicLink(Path.Join(toFolder, "more"), outside.Folder);
        File.CreateSymbolicLink(Path.Join(within, "1.csv"), "0.csv");
        string[] paths = [secret, outside.Folder, Path.GetRelativePath(clusters.Files.Folder, secret), toFile, toFolder, $"{toFolder}/more/secret.csv", $"{toFolder}/more/..", $"{secret}.absent"];

        Assert.All(paths, path => Assert.Contains("not found below a worker's root", Assert.Throws<BadInputException>(() => clusters.Of(1).Read(path)).Message, StringComparison.Ordinal));
        Assert.Equal(4, clusters.Of(1).Read(within).RowCount);
    }

    [Fact]
    public void A_folder_whose_name_starts_with_the_roots_is_outside_it()
    {
        string root = clusters.Write("y|1");
        Directory.CreateDirectory($"{root}2");

        Assert.Throws<BadInputException>(() => Root.At(root).Locate($"{root}2"));
    }
}
