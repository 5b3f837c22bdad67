using System.CommandLine;
using ProbitFunctional.Cli.Results;
using ProbitFunctional.Cli.Streams;
using ProbitFunctional.Cli.Usage;

namespace ProbitFunctional.Cli.Viewing;

/// <summary>The options that show a run in a browser. Without them, neither the dashboard nor ASP.NET Core is loaded.</summary>
internal sealed class ViewArguments
{
    private readonly ValueOption report = new("--report", "FILE", "Write the tables and plots as one HTML file.");
    private readonly Flag live = new("--live", "Show the run in a browser, at a local address, until Ctrl+C.");
    private readonly ValueOption port = new("--port", "N", "The port for --live. Default: a free one.");

    public Option[] Options => [report, live, port];

    /// <summary>Plans the report, and starts the page, so that a bad path or port is refused before the long work.</summary>
    public Viewer Open(ParseResult parsed, OutputFiles<Fit> files, Terminal terminal)
    {
        Viewer? viewer = null;
        files.Plan(report, (fit, stream) => Reports.Save(fit, viewer!.Answers(fit), stream, viewer.Patience));
        return viewer = Open(parsed, terminal);
    }

    /// <inheritdoc cref="Open(ParseResult, OutputFiles{Fit}, Terminal)"/>
    public Viewer Open(ParseResult parsed, OutputFiles<Sample> files, Terminal terminal)
    {
        Viewer? viewer = null;
        files.Plan(report, (sample, stream) => Reports.Save(sample, viewer!.Answers(sample), stream, viewer.Patience));
        return viewer = Open(parsed, terminal);
    }

    private Viewer Open(ParseResult parsed, Terminal terminal) => (live.IsGiven(parsed), port.Whole(parsed, 0, ushort.MaxValue)) switch
    {
        (true, var number) => LiveViewer.Start((int)(number ?? 0), terminal),
        (false, null) => new Viewer(terminal.Interrupt),
        _ => throw new BadInputException("--port is the port of the live page, but --live is not given. Add --live, or leave out --port."),
    };
}
