using System.Reactive.Linq;
using ProbitFunctional.Tests.Fitting;
using ProbitFunctional.Tests.Sampling;

namespace ProbitFunctional.Tests.Services;

public class ObserverTests
{
    private static readonly Model Votes = Examples.Election(Family.Probit);

    [Theory]
    [InlineData("Iterations")]
    [InlineData("States")]
    [InlineData("StatesAsync")]
    [InlineData("FitAsync")]
    public async Task Every_view_of_a_fit_shows_its_states_to_the_observer(string view)
    {
        var seen = new Recorder<FitState>();
        var options = new FitOptions { Observer = seen };

        FitState last = view switch
        {
            "Iterations" => await Votes.Iterations(options),
            "States" => Votes.States(options).Last(),
            "StatesAsync" => await Votes.StatesAsync(options).LastAsync(),
            _ => (await Votes.FitAsync(options)).State,
        };

        Assert.Null(await seen.Ended);
        Assert.Equal(Votes.States(), seen.Values);
        Assert.Equal(last, seen.Values[^1]);
    }

    [Theory]
    [InlineData("Draws")]
    [InlineData("Summaries")]
    [InlineData("DrawsAsync")]
    [InlineData("SummariesAsync")]
    [InlineData("TrySampleAsync")]
    public async Task Every_view_of_the_chains_shows_them_to_both_observers(string view)
    {
        (Posterior posterior, var draws, var summaries) = (Trial.Votes(), new Recorder<Draw>(), new Recorder<RunningSummary>());
        var plain = new SampleOptions { Draws = 120, Chains = 2 };
        SampleOptions options = plain with { DrawObserver = draws, SummaryObserver = summaries };

        _ = view switch
        {
            "Draws" => await posterior.Draws(3, options),
            "Summaries" => await posterior.Summaries(3, options),
            "DrawsAsync" => await posterior.DrawsAsync(3, options).LastAsync(),
            "SummariesAsync" => await posterior.SummariesAsync(3, options).LastAsync(),
            _ => (object)await posterior.TrySampleAsync(3, options),
        };

        Sample expected = posterior.TrySample(3, plain);
        Assert.Equal([null, null], await Task.WhenAll(draws.Ended, summaries.Ended));
        Assert.Equal(expected.Numbers(), draws.Values.SelectMany(draw => draw.Position));
        Assert.Equal(expected.Coefficients.Select(marginal => marginal.Mean), summaries.Values[^1].Coefficients.Select(marginal => marginal.Mean));
    }

    [Fact]
    public async Task A_reader_who_leaves_early_completes_the_observer()
    {
        (var states, var draws) = (new Recorder<FitState>(), new Recorder<Draw>());

        await Votes.Iterations(new FitOptions { Observer = states }).Take(2);
        await Trial.Votes().Draws(3, new SampleOptions { DrawObserver = draws }).Take(2);

        Assert.Equal([null, null], await Task.WhenAll(states.Ended, draws.Ended));
        Assert.Equal(2, states.Values.Count);
    }

    [Fact]
    public async Task A_failure_of_a_stream_reaches_the_observer_too()
    {
        var seen = new Recorder<FitState>();
        var options = new FitOptions { Observer = seen, Step = (_, _) => throw new ArithmeticException() };

        Assert.Same(await Assert.ThrowsAsync<ArithmeticException>(async () => await Votes.Iterations(options)), await seen.Ended);
    }
}
