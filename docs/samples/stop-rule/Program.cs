// A stop rule of your own: end when a report with so many decimals would no longer change.
using ProbitFunctional;

Table voters = Table.Read("docs/data/anes96.csv");
Model model = Glm.FromFormula("vote ~ selfLR + age + educ + income", voters, Family.Probit);

// A rule is a value. Its memory starts afresh in each run, so the stream and the fit can share it.
StopRule<FitState> rule = PrintsTheSame(decimals: 7).Times(2).Or(Stop.After(100));

model.Iterations(Method.Fisher, rule)
    .Subscribe(state => Console.WriteLine($"{state.Iteration,3}  selfLR = {state.Coefficients[1]:F9}"));

// Your rule ends the run, and the library still checks that it ended at the maximum.
Fit fit = model.Fit(Method.Fisher, rule);
Console.WriteLine($"{fit.Status}, stopped by {fit.StoppedBy}");

static StopRule<FitState> PrintsTheSame(int decimals) => Stop.Fold<(double[] Before, double[] Now), FitState>(
    $"no change in {decimals} decimals",
    ([], []),
    (memory, state) => (memory.Now, [.. state.Coefficients.Select(value => Math.Round(value, decimals))]),
    memory => memory.Before.SequenceEqual(memory.Now));
