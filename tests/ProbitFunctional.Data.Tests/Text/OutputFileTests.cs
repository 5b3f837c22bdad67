namespace ProbitFunctional.Data.Tests.Text;

public sealed class OutputFileTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory().FullName;

    private string Target => Path.Combine(folder, "model.json");

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public void Preparing_leaves_nothing_and_writing_leaves_only_the_file()
    {
        var file = OutputFile.Prepare(Target);
        Assert.Empty(Directory.GetFiles(folder));

        file.Write(stream => stream.Write("é\n"u8));
        Assert.Equal([Target], Directory.GetFiles(folder));
        Assert.Equal("é\n"u8.ToArray(), File.ReadAllBytes(Target));
    }

    [Fact]
    public void A_failure_or_a_cancellation_leaves_the_earlier_file_whole()
    {
        File.WriteAllText(Target, "earlier");
        var file = OutputFile.Prepare(Target);

        IOException error = Assert.Throws<IOException>(() => file.Write(stream =>
        {
            stream.Write(new byte[100_000]);
            throw new IOException("No space left on device.");
        }));
        Assert.Throws<OperationCanceledException>(() => file.Write(stream => stream.Write("new"u8), new CancellationToken(canceled: true)));

        Assert.Contains("is as it was. No space left", error.Message, StringComparison.Ordinal);
        Assert.Equal("earlier", File.ReadAllText(Assert.Single(Directory.GetFiles(folder))));
    }

    [Theory]
    [InlineData("", "It is a folder")]
    [InlineData("absent/model.json", "Its folder does not exist")]
    public void A_bad_path_is_found_before_any_work(string path, string reason) => Assert.Contains(
        reason, Assert.Throws<BadInputException>(() => OutputFile.Prepare(Path.Combine(folder, path))).Message, StringComparison.Ordinal);

    [Fact]
    public void A_name_that_is_too_long_is_found_before_any_work() =>
        Assert.Throws<BadInputException>(() => OutputFile.Prepare(Path.Combine(folder, new string('a', 300))));

    [UnixFact]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public void A_link_stays_a_link_and_a_private_file_stays_private()
    {
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        string link = Path.Combine(folder, "latest.json");
        File.WriteAllText(Target, "earlier");
        File.SetUnixFileMode(Target, Private);
        File.CreateSymbolicLink(link, "model.json");

        var file = OutputFile.Prepare(link);
        file.Write(stream => stream.Write("new"u8));

        Assert.Equal(("new", Private, "model.json"), (File.ReadAllText(Target), File.GetUnixFileMode(Target), new FileInfo(link).LinkTarget));
        Assert.True(file.IsSameAs(Target));
    }

    [UnixFact]
    public async Task A_named_pipe_is_written_to_and_not_replaced()
    {
        using (var mkfifo = System.Diagnostics.Process.Start("mkfifo", [Target]))
        {
            await mkfifo.WaitForExitAsync();
        }

        var file = OutputFile.Prepare(Target);
        Task<string> received = Task.Run(() => File.ReadAllText(Target));
        file.Write(stream => stream.Write("new"u8));

        Assert.Equal("new", await received);
        Assert.Equal(0, new FileInfo(Target).Length);
    }

    private sealed class UnixFactAttribute : FactAttribute
    {
        public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "This needs a Unix file system." : null;
    }
}
