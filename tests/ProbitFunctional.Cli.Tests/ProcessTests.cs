using System.Diagnostics;

namespace ProbitFunctional.Cli.Tests;

/// <summary>What only a process of its own can show: signals, pipes, and a limit on the heap.</summary>
public sealed class ProcessTests : IDisposable
{
    private static readonly string Host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    private readonly Session session = new();

    public void Dispose() => session.Dispose();

    [Fact]
    public async Task A_pipe_that_its_reader_closes_ends_the_command_quietly()
    {
        string model = session.PathOf("model.json");
        session.Model("fit", Session.Anes, "vote ~ age", "--save", model);
        using Process process = Start(["predict", model, session.Write("ages.csv", "age" + string.Concat(Enumerable.Repeat("|40", 50_000)))]);

        Assert.Equal("mean,lower,upper", await process.StandardOutput.ReadLineAsync());
        process.StandardOutput.Close();
        Assert.Equal((0, ""), await End(process));
    }

    [SkippableFact]
    public async Task Ctrl_C_prints_the_summary_so_far()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no signals.");
        using Process process = Start(["sample", Session.Anes, "--formula", "vote ~ age", "--until-ess", "1e9", "--json"]);
        Assert.Contains("--seed", await process.StandardError.ReadLineAsync(), StringComparison.Ordinal);

        // A test runner in the background may have inherited an ignored SIGINT. The command treats both signals alike.
        using Process kill = Process.Start("sh", ["-c", $"kill -TERM {process.Id}"]);
        var sample = new Outcome(default, await process.StandardOutput.ReadToEndAsync(), "");

        Assert.Equal("cancellation", sample.Text("stoppedBy"));
        Assert.Equal(sample.Text("status") == "converged" ? 0 : 3, (await End(process)).Code);
    }

    [Fact]
    public async Task Rows_that_exceed_the_heap_give_the_result_of_rows_in_memory_and_leave_no_file()
    {
        // 600,000 rows of 12 columns take 58 MB as a table and 62 MB as a design.
        var random = new Random(1);
        string[] rows = [.. Enumerable.Range(0, 1_000).Select(_ => string.Join(',', Enumerable.Range(0, 12).Select(_ => random.Next(2))))];
        string data = session.PathOf("large.csv");
        await File.WriteAllLinesAsync(data, Enumerable.Range(0, 600_000).Select(i => rows[i % rows.Length]).Prepend("y,a,b,c,d,e,f,g,h,i,j,k"));
        string[] arguments = ["fit", data, "--formula", "y ~ .", "--se", "hc3", "--effects", "--json"];
        using Process process = Start(arguments, heap: 48 << 20);

        Assert.Equal(session.Run(arguments).Output, await process.StandardOutput.ReadToEndAsync());
        Assert.Equal((0, ""), await End(process));
        Assert.Empty(Directory.GetFiles(session.Folder, "probit-*"));
    }

    [SkippableTheory]
    [InlineData("-")]
    [InlineData("/dev/stdin")]
    public async Task An_output_may_not_replace_the_file_that_standard_input_reads(string data)
    {
        Skip.If(OperatingSystem.IsWindows(), "This needs a Unix shell.");
        string path = session.Write("d.csv", "y,x|0,1|1,1|0,2|1,2");
        using Process process = Process.Start(
            new ProcessStartInfo("sh", ["-c", "\"$0\" \"$1\" fit \"$2\" --formula y~x --save \"$3\" < \"$3\"", Host, typeof(Probit).Assembly.Location, data, path]) { RedirectStandardError = true })!;

        Assert.Contains("which is the data file", (await End(process)).Error, StringComparison.Ordinal);
        Assert.Equal((2, "y,x"), (process.ExitCode, File.ReadLines(path).First()));
    }

    private static async Task<(int Code, string Error)> End(Process process)
    {
        string error = await process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        return (process.ExitCode, error);
    }

    private Process Start(string[] arguments, long heap = 1 << 30) => Process.Start(
        new ProcessStartInfo(Host, [typeof(Probit).Assembly.Location, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DOTNET_GCHeapHardLimit"] = $"0x{heap:X}", ["TMPDIR"] = session.Folder, ["TMP"] = session.Folder },
        })!;
}
