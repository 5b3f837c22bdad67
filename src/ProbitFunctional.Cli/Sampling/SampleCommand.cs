using System.CommandLine;
using ProbitFunctional.Cli.Clusters;
using ProbitFunctional.Cli.Models;
using ProbitFunctional.Cli.Results;
using ProbitFunctional.Cli.Streams;
using ProbitFunctional.Cli.Usage;
using ProbitFunctional.Cli.Viewing;
using ProbitFunctional.Formulas;

namespace ProbitFunctional.Cli.Sampling;

/// <summary>probit sample.</summary>
internal sealed class SampleCommand : Subcommand
{
    private readonly DataArguments data = new();
    private readonly ModelArguments model = new();
    private readonly PriorOption prior = new();
    private readonly SampleArguments sampling = new();
    private readonly ResultArguments results = new();
    private readonly ViewArguments views = new();
    private readonly WorkersArguments cluster = new();
    private readonly Flag loo = new("--loo", "Estimate how well the model predicts each row from the others, by Pareto-smoothed importance sampling.");
    private readonly ValueOption drawsOut = new("--draws-out", "FILE", "Write the draws as CSV, in the form that R's posterior package reads.");

    public SampleCommand()
        : base("sample", "Sample a model's Bayesian posterior. Ctrl+C prints the summary so far.")
    {
        Add(data.Data);
        Add([.. model.Options, prior, .. sampling.Options, loo, drawsOut, .. results.Options, .. views.Options, .. data.Options, .. cluster.Options]);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "probit sample anes96.csv --formula \"vote ~ selfLR + age + educ\" --seed 7",
        "probit sample anes96.csv --formula \"vote ~ .\" --prior normal:0,2.5 --until-ess 2000 --effects",
        "probit sample anes96.csv --formula \"vote ~ age\" --sampler single-site --draws-out draws.csv",
    ];

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        DataSource source = data.Read(parsed);
        cluster.Check(parsed, source, loo.IsGiven(parsed) ? loo : null);
        ModelRecipe recipe = model.Read(parsed);
        Prior? chosen = prior.Read(parsed);
        SampleOptions options = sampling.Read(parsed) with { Level = results.Level(parsed), CancellationToken = terminal.Interrupt };
        long? seed = sampling.Seed(parsed);
        Func<Model, Questions> ask = results.Questions.Read(parsed);
        var files = new OutputFiles<Sample>(parsed, source.Path);
        files.Plan(results.Save, (sample, stream) => sample.ToPredictor().Save(stream));
        files.Plan(drawsOut, DrawsFile.Write);
        using Viewer viewer = views.Open(parsed, files, terminal);
        using Workers workers = cluster.Open(parsed, terminal);

        Model built = recipe.Build(source, workers.Terminal);
        Questions questions = ask(built);
        questions.LeavesOneOut = loo.IsGiven(parsed);
        viewer.Ask(questions);
        Posterior posterior = built.WithPrior(chosen ?? Prior.WeaklyInformative(built));
        Sample sample = Watch(viewer, posterior, seed ?? PickSeed(terminal), options, sampling.Goal(parsed), terminal);
        List<Warning> warnings = [.. sample.Warnings];
        var answers = AnswerTables<Marginal>.Await(viewer.Answers(sample), results.Effects.IsGiven(parsed), row => row.Warning, warnings, terminal, viewer.Patience);
        LeaveOneOut? validation = questions.LeavesOneOut ? CrossValidate(viewer, sample, warnings, terminal) : null;
        var status = new ResultStatus(sample.Status, sample.Message, warnings);
        status.Print(terminal, new SampleOutput(sample, answers, validation), results.Json.IsGiven(parsed));
        files.Write(sample, terminal);
        viewer.Linger();
        return status.ExitCode;
    }

    /// <summary>Null if it was interrupted or has too few draws, which a warning then says.</summary>
    private static LeaveOneOut? CrossValidate(Viewer viewer, Sample sample, List<Warning> warnings, Terminal terminal)
    {
        double done = 0;
        using ProgressBar? bar = ProgressBar.Show(terminal, () => new("Leaving out each row", done));
        try
        {
            LeaveOneOut? found = viewer.Answers(sample).Loo(share => done = Math.Max(done, share), viewer.Patience);
            warnings.AddRange(found?.Warnings ?? []);
            return found;
        }
        catch (Exception error) when (error is OperationCanceledException or BadInputException)
        {
            warnings.Add(Warning.Create("no-loo", error is BadInputException ? error.Message : "The run was interrupted before the leave-one-out figures were found, so they are left out."));
            return null;
        }
    }

    // It is said at once, so that a run that is killed can be repeated too.
    private static long PickSeed(Terminal terminal)
    {
        long seed = Random.Shared.Next(1, 1_000_000_000);
        terminal.Say($"The seed is {seed}. To repeat this run, add --seed {seed}.");
        return seed;
    }

    private static Sample Watch(Viewer viewer, Posterior posterior, long seed, SampleOptions options, double? goal, Terminal terminal)
    {
        RunningSummary? latest = null;
        using ProgressBar? bar = ProgressBar.Show(terminal, () => SampleProgress.Of(latest, goal));
        return viewer.TrySample(posterior, seed, options with { SummaryObserver = new Observer<RunningSummary>(summary => latest = summary) });
    }
}
