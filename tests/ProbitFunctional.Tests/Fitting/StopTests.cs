using System.Reactive.Linq;
using static ProbitFunctional.Tests.Fitting.Examples;

namespace ProbitFunctional.Tests.Fitting;

public class StopTests
{
    private static readonly Model Votes = Election(Family.Probit);

    [Fact]
    public void Each_tolerance_ends_the_run_at_the_first_state_that_meets_its_definition()
    {
        FitState[] path = [.. Votes.States(new FitOptions { Method = Method.Fisher, Stop = Stop.After(15) })];
        void EndsBy(Func<double, StopRule<FitState>> rule, Func<FitState, FitState, double> measure)
        {
            foreach (double tolerance in new[] { 1e-1, 1e-3, 1e-5, 1e-7 })
            {
                int expected = Enumerable.Range(1, 15).First(i => measure(path[i - 1], path[i]) < tolerance);
                Assert.Equal(expected, Votes.TryFit(Method.Fisher, rule(tolerance)).Iterations);
            }
        }

        static Func<FitState, FitState, double> Change(Func<double, double> scale) =>
            (old, next) => old.Coefficients.Zip(next.Coefficients, (a, b) => Math.Abs(b - a) / scale(Math.Abs(a))).Max();

        EndsBy(Stop.Absolute, Change(_ => 1));
        EndsBy(Stop.Relative, Change(size => size));
        EndsBy(Stop.ModifiedRelative, Change(size => size + 1e-4));
        EndsBy(tolerance => Stop.ModifiedRelative(tolerance, 50), Change(size => size + 50));
        EndsBy(Stop.LogLikelihood, (old, next) => Math.Abs(next.LogLikelihood - old.LogLikelihood));
        EndsBy(Stop.Score, (_, next) => next.Score.Max(Math.Abs));
    }

    [Fact]
    public void A_limit_ends_a_step_that_returns_its_own_state()
    {
        int steps = 0;
        FitState Stay(Model model, FitState state) => ++steps > 100 ? throw new TimeoutException() : state;

        Fit fit = Votes.TryFit(new() { Step = Stay, Stop = Stop.After(5) });

        Assert.Equal((5, Status.NotConverged, "the limit of 5 iterations"), (steps, fit.Status, fit.StoppedBy));
        Assert.Equal(Status.NotConverged, Votes.TryFit(new() { Step = (_, state) => state, Stop = Stop.Absolute(1e-6) }).Status);
    }

    [Fact]
    public void An_infinite_time_is_no_limit()
    {
        Assert.Equal(Votes.Fit().State, Votes.Fit(new() { TimeLimit = Timeout.InfiniteTimeSpan }).State);
        Assert.Equal(20, Sampling.Trial.Votes().TrySample(1, new() { Draws = 20, TimeLimit = Timeout.InfiniteTimeSpan }).DrawsPerChain);
    }

    [Fact]
    public void A_fold_with_a_factory_has_a_new_memory_in_each_run()
    {
        static List<double> Add(List<double> values, FitState state)
        {
            values.Add(state.LogLikelihood);
            return values;
        }

        StopRule<FitState> rule = Stop.Fold<List<double>, FitState>("three states", () => [], Add, values => values.Count >= 3).Or(Stop.After(9));

        Assert.Equal([2, 2], [Votes.TryFit(Method.Fisher, rule).Iterations, Votes.TryFit(Method.Fisher, rule).Iterations]);
    }

    [Fact]
    public void A_fold_takes_null_as_its_first_memory_and_not_as_a_factory() => Assert.Equal(
        0, Votes.TryFit(Method.Fisher, Stop.Fold<FitState?, FitState>("any state", null, (_, state) => state, last => last is not null)).Iterations);

    [Fact]
    public void A_limit_is_never_convergence_and_the_result_names_the_rule_that_fired()
    {
        Fit limited = Votes.TryFit(Method.Fisher, Stop.Absolute(1e-9).Or(Stop.After(2)));
        Assert.Equal((Status.NotConverged, "the limit of 2 iterations"), (limited.Status, limited.StoppedBy));
        Assert.Equal(Status.NotConverged, Votes.TryFit(Method.Newton, Stop.After(30)).Status);
        Assert.StartsWith("absolute change", Votes.Fit(Method.Fisher, Stop.Absolute(1e-9).Or(Stop.After(50))).StoppedBy);
    }

    [Fact]
    public void And_waits_for_both_rules_and_Times_counts_only_an_unbroken_run()
    {
        static StopRule<FitState> At(params int[] iterations) => Stop.Where<FitState>("listed", state => iterations.Contains(state.Iteration));
        Assert.Equal(5, Votes.TryFit(Method.Fisher, At(1, 5, 6).And(At(2, 5))).Iterations);
        Assert.Equal(6, Votes.TryFit(Method.Fisher, At(1, 2, 4, 5, 6).Times(3)).Iterations);
    }

    [Fact]
    public void A_rule_with_a_memory_starts_afresh_in_each_run()
    {
        StopRule<FitState> fourStates = Stop.Fold<int, FitState>("four states", 0, (seen, _) => seen + 1, seen => seen == 4);
        Assert.Equal([3, 3], [Votes.TryFit(Method.Fisher, fourStates).Iterations, Votes.TryFit(Method.Newton, fourStates).Iterations]);
    }

    [Fact]
    public void A_condition_of_the_users_converges_only_at_the_maximum()
    {
        Assert.Equal(Status.NotConverged, Votes.TryFit(Method.Newton, Stop.Where<FitState>("early", state => state.Iteration == 1)).Status);
        Assert.Equal(Status.Converged, Votes.TryFit(Method.Newton, Stop.Where<FitState>("late", state => state.Iteration == 12)).Status);
    }

    [Fact]
    public async Task Cancellation_and_a_time_limit_end_a_stream_and_leave_a_fit_not_converged()
    {
        using var cancellation = new CancellationTokenSource();
        var options = new FitOptions { Method = Method.Fisher, CancellationToken = cancellation.Token };
        FitState last = await Votes.Iterations(options).Do(_ => cancellation.Cancel());
        Assert.Equal(0, last.Iteration);
        Assert.Equal((Status.NotConverged, "cancellation"), (Votes.TryFit(options).Status, Votes.TryFit(options).StoppedBy));
        Fit late = Votes.TryFit(new FitOptions { TimeLimit = TimeSpan.Zero });
        Assert.Equal((Status.NotConverged, "the time limit"), (late.Status, late.StoppedBy));
    }

    [Fact]
    public void No_step_starts_after_a_subscriber_cancels()
    {
        using var cancellation = new CancellationTokenSource();
        var observer = System.Reactive.Observer.Create<FitState>(state => cancellation.Cancel());
        Assert.Equal(0, Votes.TryFit(new FitOptions { CancellationToken = cancellation.Token, Observer = observer }).Iterations);
    }

    [Fact]
    public void A_step_of_the_users_runs_through_the_same_loop()
    {
        static FitState Damped(Model model, FitState state) =>
            model.MoveTo(state, state.Coefficients.Zip(model.Step(state, Method.Newton).Coefficients, (old, next) => (old + next) / 2));
        Fit fit = Votes.Fit(new FitOptions { Step = Damped });
        HasEstimates(fit, -3.2713403743, 0.68231955833, -0.00018273461057);
        Assert.InRange(fit.Iterations, 20, 60);
    }

    [Fact]
    public void A_rule_that_never_fires_does_not_hang_a_fit()
    {
        Fit fit = Election(Family.Probit, rows: 60).TryFit(Method.Newton, Stop.Where<FitState>("never", _ => false));
        Assert.Equal((Status.NotConverged, 10_000), (fit.Status, fit.Iterations));
        Assert.InRange(fit.Path.Length, 256, 1024);
        Assert.Equal(fit.State, fit.Path[^1]);
    }
}
