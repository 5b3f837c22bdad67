using System.CommandLine;
using ProbitFunctional.Cli.Streams;
using ProbitFunctional.Cli.Usage;

namespace ProbitFunctional.Cli.Fitting;

/// <summary>The options that climb the likelihood again once the fit is done.</summary>
internal sealed class InferenceArguments
{
    private readonly ChoiceOption intervals = new("--intervals", "The coefficients' intervals and p-values", "wald", "profile");
    private readonly Flag tests = new("--tests", "Add a type II test of each term, so that a category gets one p-value.");

    public Option[] Options => [intervals, tests];

    /// <summary>What adds them to a fit.</summary>
    public Func<Fit, Fit> Read(ParseResult parsed, StandardErrors errors, FormulaOptions model, Terminal terminal)
    {
        bool profiles = (Intervals)intervals.Index(parsed) == Intervals.Profile;
        Profile.requireLikelihood(!profiles || (Covariance.isModelBased(errors) && model.SamplingWeights is null));
        return fit =>
        {
            fit = profiles ? Add(fit, "profile", "profile intervals", terminal, progress => fit.Profile(progress, terminal.Interrupt)) : fit;
            return tests.IsGiven(parsed) ? Add(fit, "tests", "tests", terminal, progress => fit.WithTests([.. fit.Tests(progress, terminal.Interrupt)])) : fit;
        };
    }

    /// <summary>They can take longer than the fit did, so neither Ctrl+C nor a refusal costs the fit.</summary>
    private static Fit Add(Fit fit, string code, string name, Terminal terminal, Func<IProgress<double>, Fit> work)
    {
        var done = new Share();
        using ProgressBar? bar = ProgressBar.Show(terminal, () => new($"Finding the {name}", done.Value));
        try
        {
            return work(done);
        }
        catch (Exception error) when (error is OperationCanceledException or BadInputException)
        {
            string cause = error is BadInputException ? "The fit has no maximum to start from" : "The run was interrupted";
            return fit.WithWarning(Warning.Create($"no-{code}", $"{cause}, so the {name} are left out."));
        }
    }

    private sealed class Share : IProgress<double>
    {
        public double Value { get; private set; }

        public void Report(double value) => Value = value;
    }
}
