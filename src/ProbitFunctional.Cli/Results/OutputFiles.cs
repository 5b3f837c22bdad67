using System.CommandLine;
using System.Runtime.ExceptionServices;
using ProbitFunctional.Cli.Streams;
using ProbitFunctional.Cli.Usage;
using ProbitFunctional.Data;

namespace ProbitFunctional.Cli.Results;

/// <summary>The files that a run is to write. They are checked before the long work, and written after it.</summary>
/// <typeparam name="TResult">What the run gives.</typeparam>
internal sealed class OutputFiles<TResult>(ParseResult parsed, string data)
{
    private readonly List<Planned> files = [];

    /// <summary>Plans the file that an option names, if it is given.</summary>
    /// <exception cref="BadInputException">It cannot be written, or would replace the data or another output.</exception>
    public void Plan(ValueOption option, Action<TResult, Stream> write)
    {
        if (option.Text(parsed) is not { } path)
        {
            return;
        }

        if (path is "" or "-")
        {
            throw option.Refusal(parsed, "the path of a file");
        }

        OutputFile file = OutputFile.Prepare(path);
        if (IsData(file))
        {
            throw new BadInputException($"{option.Name} is {SafeText.Quote(path)}, which is the data file. Choose another path.");
        }

        RequireOwn(option.Name, file, files);
        files.Add(new(option.Name, file, write));
    }

    /// <summary>Writes every file that can be written, and then throws the first failure. What Ctrl+C cut short replaces nothing.</summary>
    public void Write(TResult result, Terminal terminal)
    {
        ExceptionDispatchInfo? failure = null;
        foreach ((int index, (string option, OutputFile file, Action<TResult, Stream> write)) in files.Index())
        {
            CancellationToken interrupt = file.HasContents ? terminal.Interrupt : default;
            try
            {
                // Where a file system ignores letter case, two new files prove to be one only once the first exists.
                RequireOwn(option, file, files.Take(index));
                interrupt.ThrowIfCancellationRequested();
                file.Write(stream => write(result, stream), interrupt);
            }
            catch (OperationCanceledException)
            {
                terminal.Say($"Warning: The run was interrupted, so \"{SafeText.Terminal(file.Path)}\" is as it was.");
            }
            catch (Exception error) when (error is IOException or BadInputException)
            {
                if (failure is not null)
                {
                    terminal.Say($"Error: {error.Message}");
                }

                failure ??= ExceptionDispatchInfo.Capture(error);
            }
        }

        failure?.Throw();
    }

    private static void RequireOwn(string option, OutputFile file, IEnumerable<Planned> others)
    {
        if (others.FirstOrDefault(other => other.File.Collides(file)) is { } twin)
        {
            throw new BadInputException($"{twin.Option} and {option} both name {SafeText.Quote(file.Path)}. Give each a file of its own.");
        }
    }

    private bool IsData(OutputFile file) => data switch
    {
        "-" => file.Changes(FileIdentity.OfStandardInput()),
        _ when FilePaths.Resolve(data) is { } folder && Directory.Exists(folder) => Folders.List(folder).Parts.Exists(part => file.Changes(part.Path)),
        _ => data != "" && file.Changes(data),
    };

    private sealed record Planned(string Option, OutputFile File, Action<TResult, Stream> Write);
}
