using System.Globalization;
using System.Text.Json;

namespace ProbitFunctional.Dashboard.Tests;

public sealed class CommandTests
{
    [Fact]
    public async Task Stop_prints_the_result_so_far_and_the_page_stays_until_Ctrl_C()
    {
        using var command = new Command("sample", "--seed", "7", "--burn-in", "1e9", "--live");
        using var viewer = new Viewer(new Uri(await command.Says("Live page: ")));
        await viewer.Frame("running");

        await viewer.Stop();

        JsonElement json = await command.Json();
        await command.Says("The page is still at ");
        Assert.Equal("not-converged", json.GetProperty("status").GetString());
        Assert.Equal(json.GetProperty("message").GetString(), (string?)(await viewer.Frame("not-converged"))["verdict"]!["message"]);
        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(3, await command.Interrupt());
        }
    }

    [Fact]
    public async Task A_port_in_use_is_bad_input()
    {
        using var other = LivePage.Serve();
        string port = other.Address!.Port.ToString(CultureInfo.InvariantCulture);

        using var command = new Command("fit", "--live", "--port", port);

        Assert.StartsWith($"Port {port} is in use", await command.Says("Error: "), StringComparison.Ordinal);
        Assert.Equal(2, await command.Exit());
    }

    [Fact]
    public async Task A_port_without_a_live_page_is_bad_input()
    {
        using var command = new Command("fit", "--port", "8000");

        Assert.Contains("Add --live", await command.Says("Error: "), StringComparison.Ordinal);
        Assert.Equal(2, await command.Exit());
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Only_a_live_run_loads_the_dashboard_and_ASP_NET_Core(bool isLive)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Only Linux lists a process's assemblies among its mapped files.");

        // The draws overfill the pipe, so the process waits there, after its run and its result.
        using var command = new Command("sample", ["--seed", "7", "--effects", "--draws-out", "/dev/stdout", .. isLive ? ["--live"] : Array.Empty<string>()]);
        await command.Process.StandardOutput.ReadBlockAsync(new char[10_000]).AsTask().WaitAsync(Waiting.Patience);

        string mapped = await File.ReadAllTextAsync($"/proc/{command.Process.Id}/maps");
        Assert.Contains("ProbitFunctional.Core.dll", mapped, StringComparison.Ordinal);
        Assert.Equal(isLive, mapped.Contains("Microsoft.AspNetCore", StringComparison.Ordinal));
        Assert.Equal(isLive, mapped.Contains("ProbitFunctional.Dashboard.dll", StringComparison.Ordinal));
    }
}
