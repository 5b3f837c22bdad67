using System.Diagnostics;

namespace ProbitFunctional.Benchmarks;

/// <summary>Runs other programs, with a folder for their files that is removed at the end.</summary>
internal sealed class Programs : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("probit-benchmark-");

    /// <summary>What the program prints. OpenBLAS is left to choose its own kernels.</summary>
    public static string Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true };
        start.Environment.Remove("OPENBLAS_CORETYPE");
        start.Environment.Remove("OPENBLAS_L2_SIZE");
        using Process process = Process.Start(start)!;
        string printed = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? printed : throw new InvalidOperationException($"{program} ended with {process.ExitCode}: {printed}");
    }

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    /// <summary>The command's assembly, published from the repository in the working folder.</summary>
    public string Command(bool precompiled = false)
    {
        string output = PathOf(precompiled ? "precompiled" : "command"), assembly = Path.Join(output, "ProbitFunctional.Cli.dll");
        if (!File.Exists(assembly))
        {
            Run("dotnet", "publish", "src/ProbitFunctional.Cli", "--output", output, "--disable-build-servers", $"-p:PublishReadyToRun={precompiled}");
        }

        return assembly;
    }

    public void Dispose() => folder.Delete(recursive: true);
}
