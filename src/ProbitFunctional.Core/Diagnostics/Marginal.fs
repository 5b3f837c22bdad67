namespace ProbitFunctional

open System
open System.Collections.Generic
open System.Collections.Immutable
open System.Runtime.InteropServices
open System.Text.Json.Serialization

/// What the draws say about one quantity, and how far they can be trusted. A figure that the draws cannot give is NaN.
[<JsonConverter(typeof<ValueJsonConverter<Marginal>>)>]
type Marginal =
    internal
        {
            name: string
            mean: float
            sd: float
            mcse: float
            essBulk: float
            essTail: float
            rhat: float
            lower: float
            median: float
            upper: float
            stuck: bool
            warning: Warning | null
        }

    /// The quantity's name.
    member this.Name: string = this.name

    /// The posterior mean.
    member this.Mean: float = this.mean

    /// The posterior standard deviation.
    member this.Sd: float = this.sd

    /// The Monte Carlo standard error of the mean.
    member this.Mcse: float = this.mcse

    /// The effective sample size of the rank-normalised split chains.
    member this.EssBulk: float = this.essBulk

    /// The smaller of the effective sample sizes of the 5% and 95% quantiles.
    member this.EssTail: float = this.essTail

    /// The larger of the rank-normalised split R-hat and its folded form.
    member this.Rhat: float = this.rhat

    /// The lower end of the equal-tailed credible interval.
    member this.Lower: float = this.lower

    /// The posterior median.
    member this.Median: float = this.median

    /// The upper end of the equal-tailed credible interval.
    member this.Upper: float = this.upper

    /// Null, unless an effect, a margin or a dose has no value or needs care. It then says why.
    member this.Warning: Warning | null = this.warning

    /// With this warning, unless it has one already.
    member internal this.OrWarning(warning: Warning | null) : Marginal =
        match this.warning with
        | null -> { this with warning = warning }
        | _ -> this

    override this.ToString() : string =
        FormattableString.Invariant $"{this.name}: mean {this.mean:G6}, sd {this.sd:G6}"

/// Draws are passed as one array, in which chains of one length lie end to end.
module internal Marginals =
    /// The diagnostics of one draw take about this many bytes while they are computed.
    [<Literal>]
    let private ScratchPerDraw = 100L

    let private unknown (name: string) : Marginal =
        {
            name = name
            mean = nan
            sd = nan
            mcse = nan
            essBulk = nan
            essTail = nan
            rhat = nan
            lower = nan
            median = nan
            upper = nan
            stuck = false
            warning = null
        }

    /// The draws from the origin in the unit, so that their squares neither underflow nor lose digits.
    let standardise (origin: float) (unit: float) (draws: float[]) : float[] =
        let standard = GC.AllocateUninitializedArray<float> draws.Length

        for i in 0 .. draws.Length - 1 do
            standard[i] <- (draws[i] - origin) / unit

        standard

    let private tailSize (length: int) (draws: float[]) (bound: float) : float =
        let indicators = GC.AllocateUninitializedArray<float> draws.Length

        for i in 0 .. draws.Length - 1 do
            indicators[i] <- if draws[i] <= bound then 1.0 else 0.0

        indicators |> Ranks.split length |> Mixing.centre |> Mixing.effectiveSize

    let private diagnose
        (scores: float[])
        (length: int)
        (draws: float[])
        (ordered: Ranks.Ordered)
        (known: Marginal)
        : Marginal =
        let normalised = Ranks.normalise scores length >> Mixing.centre
        let bulk = normalised ordered

        let tail probability =
            tailSize length draws (Series.quantile probability ordered.sorted)

        { known with
            essBulk = Mixing.effectiveSize bulk
            essTail = min (tail 0.05) (tail 0.95)
            rhat = max (Mixing.rhat bulk) (Mixing.rhat (normalised (Ranks.fold ordered)))
        }

    let private summarise (scores: float[]) (level: float) (length: int) (name: string) (draws: float[]) : Marginal =
        let ordered = Ranks.order draws
        let median = Series.quantile 0.5 ordered.sorted
        let range = Array.last ordered.sorted - ordered.sorted[0]
        let standard = standardise median (if range > 0.0 then range else 1.0) draws
        let halves = Ranks.split length standard
        let mean = median + range * Series.centre standard
        let sd = range * sqrt (Series.laggedProduct 0 standard / float (draws.Length - 1))

        let located =
            { unknown name with
                mean = mean
                sd = sd
                lower = Series.quantile ((1.0 - level) / 2.0) ordered.sorted
                median = median
                upper = Series.quantile ((1.0 + level) / 2.0) ordered.sorted
                stuck =
                    length >= 4
                    && halves |> Array.exists (fun half -> half.AsSpan().IndexOfAnyExcept half[0] < 0)
            }

        if length < 4 || range = 0.0 then
            located
        else
            { diagnose scores length draws ordered located with
                mcse = sd / sqrt (Mixing.effectiveSize (Mixing.centre halves))
            }

    /// Summarises each named quantity, whose draws `drawsOf` gives by its number.
    let ofMany
        (threads: int)
        (level: float)
        (chains: int, length: int)
        (names: IReadOnlyList<string>)
        (drawsOf: int -> float[])
        : ImmutableArray<Marginal> =
        let scores = Ranks.normalScores chains length

        let affordable =
            Resources.memoryBudget ()
            / 2L
            / (ScratchPerDraw * int64 chains * int64 length + 1L)

        Resources.parallelInit (int (min (int64 threads) affordable)) names.Count (fun j ->
            let draws = drawsOf j

            if length > 0 && Vectors.isFinite draws then
                summarise scores level length names[j] draws
            else
                unknown names[j])
        |> Vectors.freeze

type Marginal with
    /// <summary>Summarises any quantity, such as a function of the coefficients, from its draws.</summary>
    /// <param name="name">The quantity's name.</param>
    /// <param name="chains">The draws of each chain, in order. All chains have one length.</param>
    /// <param name="level">The probability of the credible interval.</param>
    static member Of
        (name: string, chains: float[][], [<Optional; DefaultParameterValue(0.95); Probability>] level: float)
        : Marginal =
        ArgumentNullException.ThrowIfNull(chains, nameof chains)
        Require.probability (nameof level) level |> ignore

        if
            chains.Length = 0
            || chains |> Array.exists (fun chain -> chain.Length <> chains[0].Length)
        then
            raise (
                BadInputException "The chains differ in length, or there are none. Give each the same number of draws."
            )

        (Marginals.ofMany 1 level (chains.Length, chains[0].Length) [| name |] (fun _ -> Array.concat chains))[0]
