namespace ProbitFunctional.Cli.Tests.Results;

public sealed class OutputFilesTests : IDisposable
{
    private readonly Session session = new();

    public void Dispose() => session.Dispose();

    [Fact]
    public void A_bad_path_is_found_before_the_data_are_opened() =>
        session.Model("fit", "absent.csv", "y ~ x", "--save", session.PathOf("no/such/model.json")).IsRefusal("model.json", "folder does not exist");

    [Fact]
    public void An_output_may_replace_neither_the_data_nor_another_output()
    {
        string data = session.Write("d.csv", "y,x|0,1|1,1|0,2|1,2"), output = session.PathOf("out");
        session.Model("fit", data, "y ~ x", "--save", data).IsRefusal("is the data file");
        session.Model("fit", session.Folder, "y ~ x", "--report", data).IsRefusal("is the data file");
        session.Model("sample", data, "y ~ x", "--save", output, "--draws-out", output).IsRefusal("both name");
        Assert.Equal([data], Directory.GetFiles(session.Folder));
    }

    [Fact]
    public void A_file_that_fails_after_the_work_loses_neither_the_result_nor_the_other_file()
    {
        DirectoryInfo doomed = Directory.CreateDirectory(session.PathOf("doomed"));
        session.OnError = _ => doomed.Parent!.GetDirectories().ToList().ForEach(folder => folder.Delete());
        Outcome sample = session.Model(
            "sample", Session.Anes, "vote ~ age", "--draws 10 --save", session.PathOf("doomed/model.json"), "--draws-out", session.PathOf("draws.csv"));

        Assert.Equal(ExitCode.Failure, sample.Code);
        Assert.Contains("R-hat", sample.Output, StringComparison.Ordinal);
        Assert.Contains("model.json\" could not be written", sample.Error, StringComparison.Ordinal);
        Assert.Equal(41, File.ReadAllLines(session.PathOf("draws.csv")).Length);
    }
}
