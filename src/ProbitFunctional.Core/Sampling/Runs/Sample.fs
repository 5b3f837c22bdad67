namespace ProbitFunctional

open System
open System.Collections.Immutable
open System.Runtime.InteropServices
open System.Text.Json.Serialization

/// The draws of a finished run, with what they say and whether they can be trusted.
[<Sealed; JsonConverter(typeof<ResultJsonConverter<Sample>>)>]
type Sample internal (posterior: Posterior, settings: ChainSettings, run: Run, ending: Ending) =
    let summary = run.summary
    let history = run.history
    let oldestFirst = history |> List.rev |> List.toArray
    let reason = run.samplerReason
    let status, message, warnings = Assessment.assess posterior settings run ending
    let p = posterior.model.names.Length

    let index (name: string) (count: int) (value: int) : int =
        if value < 0 || value >= count then
            raise (ArgumentOutOfRangeException(name, value, $"{name} must be at least 0 and below {count}."))

        value

    let pooled (coefficient: int) : float[] =
        History.gather (Array.init summary.Chains id) summary.Draws (index (nameof coefficient) p coefficient) history

    /// The model and the prior.
    member _.Posterior: Posterior = posterior

    /// Converged if every R-hat is at most 1.01, every bulk ESS is at least 400, no chain is stuck, and the draws miss
    /// neither a mode nor a heavy tail.
    member _.Status: Status = status

    /// The verdict in a sentence, with what to try if the chains have not mixed.
    member _.Message: string = message

    /// What the reader should know, about the data and about the run.
    member _.Warnings: ImmutableArray<Warning> = Vectors.freeze warnings

    /// The seed that repeats these draws.
    member _.Seed: int64 = int64 settings.Seed

    /// The sampler that was used. It is Auto only if the run ended before one was chosen.
    member _.Sampler: Sampler = summary.Sampler

    /// Why that sampler was used, as a sentence.
    member _.SamplerReason: string = reason

    /// The rule or limit that ended the run.
    member _.StoppedBy: string = ending.Rule

    /// The stop rule that was given, whether or not it fired; null if there was none.
    member internal _.Rule: StopRule<RunningSummary> | null = settings.Stop

    /// The number of chains.
    member _.Chains: int = summary.Chains

    /// The draws that each chain kept.
    member _.DrawsPerChain: int = summary.Draws

    /// The steps that each chain took before it kept any draw.
    member _.BurnIn: int = summary.BurnInDone

    /// One draw was kept in so many steps.
    member _.Thin: int = settings.Thin

    /// The probability of the credible intervals.
    member _.Level: float = settings.Level

    /// The share of proposals accepted after burn-in.
    member _.AcceptanceRate: float = summary.AcceptanceRate

    /// The Hamiltonian paths that diverged after burn-in, in all chains.
    member _.Divergences: int64 = summary.Divergences

    /// Each coefficient's summary and diagnostics, in the order of the model's names.
    member _.Coefficients: ImmutableArray<Marginal> = summary.Coefficients

    /// One chain's draws of one coefficient, in order. Both are numbered from 0.
    member _.Values(chain: int, coefficient: int) : ImmutableArray<float> =
        history
        |> History.gather
            [| index (nameof chain) summary.Chains chain |]
            summary.Draws
            (index (nameof coefficient) p coefficient)
        |> Vectors.freeze

    /// All coefficients at one draw of one chain. Both are numbered from 0.
    member _.Position(chain: int, draw: int) : ImmutableArray<float> =
        oldestFirst
        |> History.position p (index (nameof chain) summary.Chains chain) (index (nameof draw) summary.Draws draw)
        |> Vectors.freeze

    /// A quantile of a coefficient over all chains, interpolated as R's default does; NaN if there are no draws.
    member _.Quantile(coefficient: int, [<Probability>] probability: float) : float =
        let probability = Require.probability (nameof probability) probability
        let draws = pooled coefficient

        if draws.Length = 0 then
            nan
        else
            Series.quantile probability (Ranks.order draws).sorted

    /// A coefficient's autocorrelations within chains, from lag 0 to the given one or the chains' last. They are NaN
    /// if no chain moved.
    member _.Autocorrelations
        (coefficient: int, [<Optional; DefaultParameterValue(40); AtLeast(0)>] lags: int)
        : ImmutableArray<float> =
        let last = min (Require.atLeast 0 (nameof lags) lags) (summary.Draws - 1)
        let draws = pooled coefficient

        if draws.Length = 0 then
            ImmutableArray.Empty
        else
            let marginal = summary.Coefficients[coefficient]

            let chains =
                Marginals.standardise marginal.Median marginal.Sd draws
                |> Array.chunkBySize summary.Draws

            let covariance = Mixing.autocovariance (Mixing.centre chains)
            let variance = covariance 0
            Vectors.freeze (Vectors.init (last + 1) (fun lag -> covariance lag / variance))

    /// The text of ToString, without the warnings.
    member internal this.Summary: string =
        let thinning =
            if this.Thin = 1 then
                ""
            else
                $", keeping 1 step in {Text.whole this.Thin}"

        let count (number: int) (noun: string) =
            Text.whole number + " " + noun + (if number = 1 then "" else "s")

        let chains, draws, steps =
            count this.Chains "chain", count this.DrawsPerChain "draw", count this.BurnIn "step"

        let lines =
            [|
                yield! FitTable.heading posterior.model false
                $"Prior: {posterior.PriorText}"
                ""
                yield! SampleTable.marginals this.Level (Seq.toArray this.Coefficients)
                ""
                $"{SampleTable.samplerName this.Sampler} sampler. {reason}"
                $"{chains} of {draws} after {steps} of burn-in{thinning}; "
                + $"acceptance rate {Text.decimals 3 this.AcceptanceRate}; seed {this.Seed.ToString Globalization.CultureInfo.InvariantCulture}"
                this.Message
            |]

        String.Join(Environment.NewLine, lines)

    /// The table of coefficients, with the prior, the sampler and the verdict.
    override this.ToString() : string =
        String.Join(
            Environment.NewLine + "Warning: ",
            Array.append [| this.Summary |] (warnings |> Array.map _.Message)
        )

/// A sample that cannot be trusted, because its chains have not mixed.
type SampleException internal (sample: Sample) =
    inherit InvalidOperationException(sample.Message)

    /// The result, marked with its status.
    member _.Sample: Sample = sample
