using System.Reactive.Linq;

namespace ProbitFunctional.Testing;

/// <summary>What can be wrong with the states on a step's way.</summary>
internal static class PathFaults
{
    /// <summary>A pass is shared among threads in stripes of 200,000 values. Four of them can be added in more than one order.</summary>
    private const int ValuesForThreads = 800_000;

    /// <summary>These laws look at a run's first steps, since a slow step may take thousands.</summary>
    private const int MostSteps = 30;

    public static IEnumerable<FormattableString> Disagreement(Dataset data, Step step, Step other)
    {
        Model model = data.ToModel();
        foreach ((FitState from, FitState to) in Moves(model, step, null))
        {
            FitState rival = other(model, from);
            if (new ScaledDistance(data, to.Coefficients).DistanceTo(rival.Coefficients).Exceeds(EstimateFaults.Accuracy))
            {
                yield return $"From ({Dataset.List(from.Coefficients)}) one step goes to ({Dataset.List(to.Coefficients)}), and the other to ({Dataset.List(rival.Coefficients)}).";
            }
        }
    }

    public static IEnumerable<FormattableString> Falls(Dataset data, Step step)
    {
        Model model = data.ToModel();
        foreach ((FitState from, FitState to) in Moves(model, step, null).Concat(Moves(model, step, RandomStart(data))))
        {
            PlainLikelihood before = new(data, from.Coefficients), after = new(data, to.Coefficients);
            double fall = before.Value - after.Value;
            if (fall.Exceeds(before.Rounding))
            {
                yield return $"The step from ({Dataset.List(from.Coefficients)}) to ({Dataset.List(to.Coefficients)}) lowers the log-likelihood by {fall:G3}.";
            }
        }
    }

    public static IEnumerable<FormattableString> WrongFigures(Dataset data, Step step)
    {
        foreach (FitState state in Path(data.ToModel(), step, RandomStart(data)).Take(4))
        {
            var plain = new PlainLikelihood(data, state.Coefficients);
            double expected = plain.Value;
            if (Math.Abs(state.LogLikelihood - expected).Exceeds(plain.Rounding))
            {
                yield return $"At ({Dataset.List(state.Coefficients)}) the log-likelihood is {expected}, but the state has {state.LogLikelihood}.";
            }

            foreach (int j in Enumerable.Range(0, data.CoefficientCount).Where(j => plain.Extent(j) > 0))
            {
                // No η moves by more than 0.0001, which leaves a central difference good to about 1e-8.
                double h = 1e-4 / plain.Extent(j);
                double At(double change) => new PlainLikelihood(data, plain.Coefficients.Select((b, k) => k == j ? b + change : b)).Value;
                double derivative = (At(h) - At(-h)) / (2 * h);
                if (Math.Abs(state.Score[j] - derivative).Exceeds((1e-6 * plain.ScoreScale(j)) + (plain.Rounding / h)))
                {
                    yield return $"At ({Dataset.List(state.Coefficients)}) the derivative by coefficient {j} is {derivative}, but the state's score is {state.Score[j]}.";
                }
            }
        }
    }

    public static IEnumerable<FormattableString> Impurity(Dataset data, Step step)
    {
        Model model = data.ToModel();
        var taken = new List<(FitState From, double[] Figures, FitState To)>();
        FitState Watch(Model given, FitState state)
        {
            taken.Add((state, Figures(state), step(given, state)));
            return taken[^1].To;
        }

        _ = Path(model, Watch, null).Last();

        // Backwards, so that a step which remembers its last call is found out.
        foreach ((FitState from, double[] figures, FitState to) in Enumerable.Reverse(taken))
        {
            if (!Figures(from).SequenceEqual(figures))
            {
                yield return $"A step changed the state of iteration {from.Iteration}.";
            }

            if (step(model, from) is var again && !again.Equals(to))
            {
                yield return $"The step from iteration {from.Iteration} went to ({Dataset.List(to.Coefficients)}), and the second time to ({Dataset.List(again.Coefficients)}).";
            }
        }
    }

    public static IEnumerable<FormattableString> StreamDiffers(Dataset data, Step step)
    {
        Model model = data.ToModel();
        var options = new FitOptions { Step = step, Stop = Stop.Default };
        FitState streamed = model.Iterations(options).Wait(), finished = model.TryFit(options).State;
        if (!streamed.Equals(finished))
        {
            yield return $"The stream ends at {streamed}, but the fit at {finished}.";
        }
    }

    public static IEnumerable<FormattableString> ThreadsMatter(Dataset data, Step step)
    {
        // A row also holds its response and a function of it.
        int copies = 1 + (ValuesForThreads / (data.RowCount * (data.Columns + data.FirstSlope + 2)));
        Model model = data.With(Enumerable.Repeat(data.Rows, copies).SelectMany(rows => rows)).ToModel();
        return Path(model.WithThreads(1), step, null)
            .Zip(Path(model.WithThreads(3), step, null))
            .Take(4)
            .Where(pair => !pair.First.Equals(pair.Second))
            .Select<(FitState One, FitState Three), FormattableString>(pair =>
                $"With each row {copies} times, iteration {pair.One.Iteration} is at ({Dataset.List(pair.One.Coefficients)}) on one thread, and at ({Dataset.List(pair.Three.Coefficients)}) on three.");
    }

    private static double[] Figures(FitState state) => [state.Iteration, state.LogLikelihood, .. state.Coefficients, .. state.Score];

    private static IEnumerable<FitState> Path(Model model, Step step, double[]? start) =>
        model.States(new FitOptions { Step = step, Start = start, Stop = Stop.Accurate }).Take(MostSteps + 1);

    private static IEnumerable<(FitState From, FitState To)> Moves(Model model, Step step, double[]? start)
    {
        FitState? previous = null;
        foreach (FitState state in Path(model, step, start))
        {
            if (previous is not null)
            {
                yield return (previous, state);
            }

            previous = state;
        }
    }

    /// <summary>Each coefficient adds at most 3 to the size of a linear predictor: far enough for a full step to overshoot.</summary>
    private static double[] RandomStart(Dataset data)
    {
        var random = new Random(data.Seed);
        var origin = new PlainLikelihood(data, data.ToModel().Start().Coefficients.Select(value => double.IsInfinity(value) ? 10 : value));
        double[] move = [.. origin.Coefficients.Select((_, j) => origin.Extent(j) is > 0 and var extent ? random.Next(-30, 31) / 10.0 / extent : 0)];

        // The move is halved until it stays in the parameters' domain.
        return Enumerable.Range(0, 60)
            .Select(halvings => origin.Coefficients.Zip(move, (value, change) => value + Math.ScaleB(change, -halvings)).ToArray())
            .First(start => double.IsFinite(new PlainLikelihood(data, start).Value));
    }
}
