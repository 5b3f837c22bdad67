using System.Diagnostics;
using ProbitFunctional.Data.Tests.Tables;

namespace ProbitFunctional.Data.Tests.Files;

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
        Assert.True(file.Changes(Target));
    }

    [UnixFact]
    public async Task A_named_pipe_is_written_to_and_not_replaced()
    {
        Shell("mkfifo model.json");
        Task<string> received = Task.Run(() => File.ReadAllText(Target));
        await Task.Delay(100);
        var file = OutputFile.Prepare(Target);
        await Task.Delay(100);
        file.Write(stream => stream.Write("new"u8));

        Assert.Equal("new", await received);
        Assert.Equal(0, new FileInfo(Target).Length);
    }

    [UnixFact]
    public void A_named_pipe_with_no_reader_can_be_given_up()
    {
        Shell("mkfifo model.json");
        Assert.Throws<OperationCanceledException>(() => OutputFile.Prepare(Target).Write(stream => stream.Write("new"u8), new CancellationToken(canceled: true)));
    }

    [UnixFact]
    public void A_file_is_known_by_its_identity_and_found_where_the_shell_finds_it()
    {
        Shell("mkdir -p real/deep; printf 'x\\n1\\n' > real/d.csv; printf 'x\\n2\\n' > d.csv; ln -s real/deep link; ln -s real alias; ln real/d.csv hard.csv; ln -s ../d.csv real/deep/up.csv");
        string data = Path.Combine(folder, "real/d.csv");

        Assert.All(["alias/d.csv", "link/../d.csv", "hard.csv", "link/up.csv"], path => Assert.True(OutputFile.Prepare(Path.Combine(folder, path)).Changes(data), path));
        Assert.False(OutputFile.Prepare(Path.Combine(folder, "d.csv")).Changes(Path.Combine(folder, "link/../d.csv")));
        Assert.True(OutputFile.Prepare(Path.Combine(folder, "alias/new")).Collides(OutputFile.Prepare(Path.Combine(folder, "real/new"))));
        Assert.Equal("x=1", Table.Read(Path.Combine(folder, "link/../d.csv")).Show());
        Assert.Throws<BadInputException>(() => Table.Read(Path.Combine(folder, "absent/../d.csv")));
    }

    [UnixFact]
    public void A_replaced_file_keeps_its_owner()
    {
        // Only root can give a file away.
        Shell(Environment.IsPrivilegedProcess ? "touch model.json; chown 1234:4321 model.json" : "touch model.json");
        string before = Shell("ls -n model.json | awk '{print $3, $4}'");
        OutputFile.Prepare(Target).Write(stream => stream.Write("new"u8));

        Assert.Equal(before, Shell("ls -n model.json | awk '{print $3, $4}'"));
    }

    private string Shell(string script)
    {
        using var shell = Process.Start(new ProcessStartInfo("sh", ["-ec", script]) { WorkingDirectory = folder, RedirectStandardOutput = true })!;
        string output = shell.StandardOutput.ReadToEnd();
        shell.WaitForExit();
        Assert.Equal(0, shell.ExitCode);
        return output;
    }

    private sealed class UnixFactAttribute : FactAttribute
    {
        public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "This needs a Unix file system." : null;
    }
}
