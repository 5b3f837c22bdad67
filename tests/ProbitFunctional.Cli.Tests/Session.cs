using System.Text;
using System.Text.Json;
using ProbitFunctional.Cli.Streams;

namespace ProbitFunctional.Cli.Tests;

/// <summary>What one run of the command left on its streams.</summary>
internal sealed record Outcome(ExitCode Code, string Output, string Error)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Output);

    public string[] Warnings => [.. Json.GetProperty("warnings").EnumerateArray().Select(warning => warning.GetProperty("code").GetString()!)];

    public double Number(string field) => Json.GetProperty(field).GetDouble();

    public string? Text(string field) => Json.GetProperty(field).GetString();

    /// <summary>One field of each object in an array, with NaN for null.</summary>
    public double[] Column(string array, string field) =>
        [.. Json.GetProperty(array).EnumerateArray().Select(row => row.GetProperty(field) is { ValueKind: JsonValueKind.Number } cell ? cell.GetDouble() : double.NaN)];

    /// <summary>Asserts exit 2, no result, and an error that has each of the mentions.</summary>
    public void IsRefusal(params string[] mentions)
    {
        Assert.Equal((ExitCode.BadInput, ""), (Code, Output));
        Assert.All(mentions, mention => Assert.Contains(mention, Error, StringComparison.Ordinal));
    }
}

/// <summary>Runs the command in this process, with a folder of its own for files.</summary>
internal sealed class Session : IDisposable
{
    private readonly Lazy<DirectoryInfo> folder = new(() => Directory.CreateTempSubdirectory("probit-tests"));

    public static string Anes { get; } = FindSampleData();

    public CancellationToken Interrupt { get; set; }

    /// <summary>Standard input, with | for its line ends.</summary>
    public string Input { get; set; } = "";

    /// <summary>Sees all of standard error so far, after each write to it.</summary>
    public Action<string> OnError { get; set; } = _ => { };

    /// <summary>Whether standard error is a screen, on which a bar shows at once.</summary>
    public bool ShowsProgress { get; set; }

    public Func<string, ReadOptions, Table> ReadTable { get; set; } = Table.Read;

    public string Folder => folder.Value.FullName;

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text.Replace('|', '\n'));
        return PathOf(name);
    }

    /// <summary>Runs a command on the data and the formula, with options that spaces part.</summary>
    public Outcome Model(string command, string data, string formula, string options = "", params string[] more) =>
        Run([command, data, "--formula", formula, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. more]);

    public Outcome Run(params string[] arguments)
    {
        using var output = new MemoryStream();
        using var error = new WatchedStream(OnError);
        var terminal = new Terminal(() => new MemoryStream(Encoding.UTF8.GetBytes(Input.Replace('|', '\n'))), new(output), error, Interrupt)
        {
            ProgressDelay = ShowsProgress ? TimeSpan.Zero : null,
            ReadTable = ReadTable,
        };
        ExitCode code = Probit.Run(arguments, terminal);
        return new(code, Read(output), Read(error));
    }

    public void Dispose()
    {
        if (folder.IsValueCreated)
        {
            folder.Value.Delete(recursive: true);
        }
    }

    private static string Read(MemoryStream stream) => Encoding.UTF8.GetString(stream.ToArray()).ReplaceLineEndings("\n");

    private static string FindSampleData()
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "ProbitFunctional.sln")))
        {
            root = root.Parent ?? throw new FileNotFoundException("The tests run outside the repository.");
        }

        return Path.Combine(root.FullName, "docs", "data", "anes96.csv");
    }

    private sealed class WatchedStream(Action<string> see) : MemoryStream
    {
        public override void Flush() => see(Session.Read(this));
    }
}
