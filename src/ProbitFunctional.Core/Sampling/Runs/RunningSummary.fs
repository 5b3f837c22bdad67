namespace ProbitFunctional

open System
open System.Collections.Immutable
open System.Text.Json.Serialization

/// One kept draw of one chain.
[<StructuralEquality; NoComparison; JsonConverter(typeof<ValueJsonConverter<Draw>>)>]
type Draw =
    internal
        {
            chain: int
            iteration: int64
            position: ImmutableArray<float>
            logPosterior: float
            /// The posterior to ask instead, where the step did not find that figure.
            unevaluated: CacheKey | null
            accepted: bool
        }

    /// The chain, from 0.
    member this.Chain: int = this.chain

    /// Which of the chain's kept draws this is, from 1. Burn-in and the steps that thinning drops are not counted.
    member this.Iteration: int64 = this.iteration

    /// The coefficients, in the order of the model's names.
    member this.Position: ImmutableArray<float> = this.position

    /// The log-likelihood plus the log of the prior's density. Under the scalable sampler, each read costs a pass over the
    /// rows.
    member this.LogPosterior: float =
        match this.unevaluated with
        | null -> this.logPosterior
        | posterior -> posterior.LogDensity(ValueNone, this.position)

    /// Whether the step that gave this draw accepted its proposal; for a sweep, whether it accepted any.
    member this.Accepted: bool = this.accepted

    override this.ToString() : string =
        $"Chain {this.chain}, draw {Text.whole this.iteration}: {Numbers.showAll (Positions.view this.position)}"

/// The summaries of every coefficient at one length of a run, with the worst of their diagnostics.
[<NoEquality; NoComparison>]
type internal Diagnosis =
    {
        marginals: ImmutableArray<Marginal>
        leastEss: float
        largestRhat: float
        largestMcse: float
        anyStuck: bool
    }

/// The limits of Vehtari and others (2021).
module internal Diagnoses =
    [<Literal>]
    let LargestRhat = 1.01

    [<Literal>]
    let LeastEss = 400.0

    /// The draws of each chain at which a run is first diagnosed.
    [<Literal>]
    let LeastDraws = 100L

    /// The length at which a run is next diagnosed. Growth by a quarter keeps the work linear in the length.
    let nextLength (last: int64) : int64 = max LeastDraws (last + last / 4L)

    /// A NaN in any coefficient makes the worst figure NaN.
    let ofMarginals (marginals: ImmutableArray<Marginal>) : Diagnosis =
        let worst (worse: float -> float -> float) (figure: Marginal -> float) =
            if marginals.IsEmpty then
                nan
            else
                marginals |> Seq.map figure |> Seq.reduce worse

        {
            marginals = marginals
            leastEss = worst min _.EssBulk
            largestRhat = worst max _.Rhat
            largestMcse = worst max _.Mcse
            anyStuck = marginals |> Seq.exists _.stuck
        }

    let reaches (ess: float) (diagnosis: Diagnosis) : bool =
        diagnosis.leastEss >= ess
        && diagnosis.largestRhat <= LargestRhat
        && not diagnosis.anyStuck

/// How far a run has come. It never changes, so any thread may read it at any later time.
///
/// The counts and the acceptance rate are always current. The coefficients' figures are computed when first read, and
/// in a stream they move on each time the run has grown by a quarter, which keeps a run linear in its length. A stop rule
/// that reads them is asked at those lengths alone, so it always sees the figures of all the draws.
[<ReferenceEquality; JsonConverter(typeof<ResultJsonConverter<RunningSummary>>)>]
type RunningSummary =
    internal
        {
            sampler: Sampler
            chainCount: int
            burnInSteps: int
            burnInDone: int
            kept: int64
            planned: Nullable<int>
            acceptanceRate: float
            divergent: int64
            diagnosed: int
            diagnosis: Lazy<Diagnosis>
            /// Called before the diagnostics are read, so that a run can tell which of its rules read them.
            onRead: unit -> unit
        }

    member internal this.Diagnosis: Diagnosis =
        this.onRead ()
        this.diagnosis.Value

    /// The sampler in use. It is Auto only if the run ended before one was chosen.
    member this.Sampler: Sampler = this.sampler

    /// The number of chains.
    member this.Chains: int = this.chainCount

    /// The steps that each chain takes before it keeps any draw.
    member this.BurnIn: int = this.burnInSteps

    /// How many of those steps it has taken.
    member this.BurnInDone: int = this.burnInDone

    /// The draws that each chain has kept.
    member this.Draws: int = int this.kept

    /// The most draws that each chain will keep, if the options say.
    member this.PlannedDraws: Nullable<int> = this.planned

    /// The share of proposals accepted since burn-in; NaN before the first draw.
    member this.AcceptanceRate: float = this.acceptanceRate

    /// The Hamiltonian paths that have diverged since burn-in, in all chains.
    member this.Divergences: int64 = this.divergent

    /// How many draws of each chain the coefficients' figures cover: all of them, in a run's last summary.
    member this.DiagnosedDraws: int =
        this.onRead ()
        this.diagnosed

    /// Each coefficient's mean and diagnostics. In a stream it is empty until each chain has 100 draws, or the run ends.
    member this.Coefficients: ImmutableArray<Marginal> = this.Diagnosis.marginals

    /// The smallest bulk effective sample size; NaN while any is unknown.
    member this.MinEssBulk: float = this.Diagnosis.leastEss

    /// The largest R-hat; NaN while any is unknown.
    member this.MaxRhat: float = this.Diagnosis.largestRhat

    override this.ToString() : string =
        $"{Text.whole this.kept} draws a chain, acceptance rate {Text.decimals 3 this.acceptanceRate}"

module internal SampleRules =
    let untilEss (ess: float) : StopRule<RunningSummary> =
        let name =
            $"a bulk ESS of {Text.exact (Require.positive (nameof ess) ess)} with R-hat at most 1.01"

        StopRule<RunningSummary>
            .Where(
                name,
                Cause.Tolerance,
                fun summary -> summary.kept >= Diagnoses.LeastDraws && Diagnoses.reaches ess summary.Diagnosis
            )
            .WithThreshold(Criterion.BulkEss, ess)

    let untilMcse (bound: float) : StopRule<RunningSummary> =
        let name =
            $"a Monte Carlo error below {Text.exact (Require.positive (nameof bound) bound)}"

        StopRule<RunningSummary>
            .Where(
                name,
                Cause.Tolerance,
                fun summary -> summary.kept >= Diagnoses.LeastDraws && summary.Diagnosis.largestMcse < bound
            )

    let afterDraws (draws: int) : StopRule<RunningSummary> =
        let name =
            $"the limit of {Text.whole (int64 (Require.atLeast 1 (nameof draws) draws))} draws"

        StopRule<RunningSummary>.Where(name, Cause.Limit, fun summary -> summary.kept >= int64 draws)
