using System.CommandLine;
using ProbitFunctional.Cli.Clusters;
using ProbitFunctional.Cli.Models;
using ProbitFunctional.Cli.Results;
using ProbitFunctional.Cli.Streams;
using ProbitFunctional.Cli.Usage;
using ProbitFunctional.Cli.Viewing;
using ProbitFunctional.Formulas;

namespace ProbitFunctional.Cli.Fitting;

/// <summary>probit fit.</summary>
internal sealed class FitCommand : Subcommand
{
    private readonly DataArguments data = new();
    private readonly ModelArguments model = new();
    private readonly FitArguments fitting = new();
    private readonly InferenceArguments inference = new();
    private readonly ResultArguments results = new();
    private readonly ViewArguments views = new();
    private readonly WorkersArguments cluster = new();
    private readonly Flag trace = new("--trace", "Print each iteration to standard error as it arrives.");

    public FitCommand()
        : base("fit", "Fit a model by maximum likelihood.")
    {
        Add(data.Data);
        Add([.. model.Options, .. model.FitOptions, .. fitting.Options, .. inference.Options, trace, .. results.Options, .. views.Options, .. data.Options, .. cluster.Options]);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "probit fit anes96.csv --formula \"vote ~ selfLR + age + educ\" --save vote.json",
        "probit fit anes96.csv --formula \"vote ~ .\" --family logit --effects --json",
        "probit fit anes96.csv --formula \"vote ~ ns(age, 3) + selfLR\" --at age=30,60 --report vote.html",
        "probit fit anes96.csv --formula \"vote ~ age\" --method fisher --tolerance 1e-6 --trace",
        "probit fit doses.xlsx --formula \"dead ~ log(dose)\" --trials exposed --doses 0.5,0.9",
        "probit fit anes96.csv --formula \"PID ~ age + factor(educ)\" --family ordered-probit --tests",
        "probit fit claims.csv.gz --formula \"n ~ age + offset(log(years))\" --family poisson --se hc3",
    ];

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        DataSource source = data.Read(parsed);
        cluster.Check(parsed, source);
        ModelRecipe recipe = model.Read(parsed, fitting.Cluster(parsed));
        FitOptions options = fitting.Read(parsed) with { Level = results.Level(parsed), CancellationToken = terminal.Interrupt };
        Func<Model, Questions> ask = results.Questions.Read(parsed);
        Func<Fit, Fit> refine = inference.Read(parsed, options.StandardErrors, recipe.Options, terminal);
        var files = new OutputFiles<Fit>(parsed, source.Path);
        files.Plan(results.Save, (fit, stream) => fit.ToPredictor().Save(stream));
        using Viewer viewer = views.Open(parsed, files, terminal);
        using Workers workers = cluster.Open(parsed, terminal);

        Model built = recipe.Build(source, workers.Terminal);
        viewer.Ask(ask(built));
        Fit fit = Watch(viewer, built, options, refine, trace.IsGiven(parsed), terminal);
        List<Warning> warnings = [.. fit.Warnings];
        var answers = AnswerTables<Coefficient>.Await(viewer.Answers(fit), results.Effects.IsGiven(parsed), row => row.Warning, warnings, terminal, terminal.Interrupt);
        var status = new ResultStatus(fit.Status, fit.Message, warnings);
        status.Print(terminal, new FitOutput(fit, options.Method, answers), results.Json.IsGiven(parsed));
        files.Write(fit, terminal);
        viewer.Linger();
        return status.ExitCode;
    }

    private static Fit Watch(Viewer viewer, Model model, FitOptions options, Func<Fit, Fit> refine, bool traces, Terminal terminal)
    {
        if (traces)
        {
            var lines = new TraceLines(model.Names);
            return viewer.TryFit(model, options with { Observer = new Observer<FitState>(state => terminal.Say(lines.Of(state))) }, refine);
        }

        int iteration = 0;
        using ProgressBar? bar = ProgressBar.Show(terminal, () => new($"Fitting: iteration {iteration + 1}", null));
        return viewer.TryFit(model, options with { Observer = new Observer<FitState>(state => iteration = state.Iteration) }, fit =>
        {
            bar?.End();
            return refine(fit);
        });
    }
}
