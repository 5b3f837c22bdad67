// Your own step, stop rule, proposal and model, held to the laws that the library's own obey.
using FsCheck;
using FsCheck.Xunit;
using ProbitFunctional;
using ProbitFunctional.Testing;

[Properties(MaxTest = 20, Replay = "2024,7")]
public class LawTests
{
    private static readonly Model Votes = Glm.FromFormula("vote ~ selfLR + age", Table.Read("anes96.csv"), Family.Probit);

    [Property]
    public Property My_step_ends_where_the_score_is_zero() => FitLaws.ScoreIsZeroAtEstimate(Cautious);

    [Property]
    public Property My_step_never_lowers_the_likelihood() => FitLaws.LikelihoodNeverFalls(Cautious);

    [Property]
    public Property My_step_is_pure() => FitLaws.StepIsPure(Cautious);

    [Property(MaxTest = 3)]
    public Property The_order_of_my_rows_does_not_matter() => FitLaws.RowOrderDoesNotMatter(Cautious, Datasets.Of(Votes));

    [Property]
    public Property My_rule_ends_the_run_near_the_maximum() => StopLaws.EndsNearMaximum(Stop.LogLikelihood(1e-10).Times(2));

    [Property(MaxTest = 5)]
    public Property My_proposal_leaves_the_posterior_invariant() =>
        ChainLaws.PosteriorIsInvariant(Proposal.Symmetric((from, random) => [.. from.Select(value => value + random.NextDouble() - 0.5)]));

    /// <summary>Goes nine tenths of the way that Newton's method would.</summary>
    private static FitState Cautious(Model model, FitState state)
    {
        FitState full = model.Step(state, Method.Newton);
        return model.MoveTo(state, state.Coefficients.Zip(full.Coefficients, (old, next) => old + (0.9 * (next - old))));
    }
}
