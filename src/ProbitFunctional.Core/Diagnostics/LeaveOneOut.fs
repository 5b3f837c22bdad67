namespace ProbitFunctional

open System
open System.Collections.Immutable
open System.Text.Json.Serialization
open System.Threading

/// How much better one model predicts than another.
[<Sealed; JsonConverter(typeof<ResultJsonConverter<LooDifference>>)>]
type LooDifference internal (elpd: float, stdError: float, unreliableRows: int64) =
    /// The first model's expected log predictive density less the second's. Above zero, the first predicts better.
    member _.Elpd: float = elpd

    /// Its standard error, from the differences row by row. It is too small with under about 100 rows, or for models that
    /// differ by under about 4.
    member _.StdError: float = stdError

    /// The rows for which either model's estimate is unreliable.
    member _.UnreliableRows: int64 = unreliableRows

    override _.ToString() : string =
        $"Difference in ELPD {Text.decimals 1 elpd} (standard error {Text.decimals 1 stdError})"
        + if unreliableRows = 0L then
              ""
          else
              $"; unreliable for {Text.whole unreliableRows} of the rows"

/// How well a model predicts each row from the others, by Pareto-smoothed importance sampling (Vehtari, Gelman and Gabry,
/// 2017). A row with a frequency weight counts as so many rows, of which one is left out.
[<Sealed; JsonConverter(typeof<ResultJsonConverter<LeaveOneOut>>)>]
type LeaveOneOut internal (rows: LeftOutRow[], largestShape: float, isDiscrete: bool, status: Status) =
    let total (value: int -> float) =
        Vectors.total rows.Length (fun i -> rows[i].Frequency * value i)

    /// The sum of a value over the observations, with its standard error.
    let estimate (value: int -> float) =
        let n, sum = total (fun _ -> 1.0), total value
        sum, sqrt (n / (n - 1.0) * total (fun i -> (value i - sum / n) ** 2.0))

    let isUnreliable (i: int) = not (rows[i].Shape <= largestShape)

    let count (holds: int -> bool) =
        int64 (ceil (total (fun i -> if holds i then 1.0 else 0.0)))

    let elpd, stdError = estimate (fun i -> rows[i].LeftOut)
    let effectiveParameters = total (fun i -> rows[i].Kept - rows[i].LeftOut)
    let unreliable = count isUnreliable

    member private _.Rows: LeftOutRow[] = rows
    member private _.IsDiscrete: bool = isDiscrete
    member private _.IsUnreliable(row: int) : bool = isUnreliable row

    /// The expected log predictive density: the sum over the rows of each one's log density given the others.
    member _.Elpd: float = elpd

    /// Its standard error over the rows.
    member _.StdError: float = stdError

    /// How much worse the rows are predicted when they are left out. It is near the number of coefficients if the model fits.
    member _.EffectiveParameters: float = effectiveParameters

    /// The rows whose Pareto shape is over 0.7, or over 1 − 1 / log₁₀(draws) if that is less.
    member _.UnreliableRows: int64 = unreliable

    /// What the reader should know.
    member _.Warnings: ImmutableArray<Warning> =
        Vectors.freeze
            [|
                if status <> Status.Converged then
                    Warning.Create(
                        "loo-unreliable",
                        "The leave-one-out figures come from a sample that has not converged, so they cannot be trusted."
                    )
                elif unreliable > 0L then
                    Warning.Create(
                        "loo-unreliable",
                        $"Leaving a row out changes the posterior too much for importance sampling in {Text.whole unreliable} of the rows (Pareto shape over {Text.digits 2 largestShape}), so the ELPD is probably too high. Look for outliers and rare levels, or judge the model on held-out rows."
                    )
            |]

    /// Each row's log density given the others, for the rows in use and in their order.
    member _.RowElpds() : ImmutableArray<float> =
        rows |> Array.map _.LeftOut |> Vectors.freeze

    /// Each row's Pareto shape k, which grows with its influence.
    member _.ParetoShapes() : ImmutableArray<float> =
        rows |> Array.map _.Shape |> Vectors.freeze

    /// <summary>How much better this model predicts than another.</summary>
    /// <exception cref="BadInputException">The two do not predict the same responses, row by row.</exception>
    member _.Compare(other: LeaveOneOut) : LooDifference =
        ArgumentNullException.ThrowIfNull(other, nameof other)
        let others = other.Rows

        let refuse (finding: string) =
            raise (
                BadInputException
                    $"{finding} Compare models of one response on the same rows in the same order; a missing value in a column that only one of them uses leaves them different rows."
            )

        if others.Length <> rows.Length then
            refuse $"The models have {Text.whole rows.LongLength} and {Text.whole others.LongLength} rows."

        Seq.init rows.Length id
        |> Seq.tryFind (fun i ->
            rows[i].Response <> others[i].Response
            || rows[i].Frequency <> others[i].Frequency)
        |> Option.iter (fun i ->
            refuse $"The models differ in the response or the weight of row {Text.whole (int64 i + 1L)}.")

        if isDiscrete <> other.IsDiscrete then
            raise (
                BadInputException
                    "One model gives probabilities and the other densities, which cannot be compared. Compare two of one kind."
            )

        let difference, error = estimate (fun i -> rows[i].LeftOut - others[i].LeftOut)
        LooDifference(difference, error, count (fun i -> isUnreliable i || other.IsUnreliable i))

    override _.ToString() : string =
        $"Leave-one-out: ELPD {Text.decimals 1 elpd} (standard error {Text.decimals 1 stdError}); {Text.decimals 1 effectiveParameters} effective parameters; "
        + if unreliable = 0L then
              "reliable for every row"
          else
              $"unreliable for {Text.whole unreliable} of the rows"

module internal CrossValidation =
    /// With fewer, the tail has under five weights.
    [<Literal>]
    let LeastDraws = 25

    /// `report` is given the share of the rows that is done, from several threads.
    let leaveOneOut (report: Action<float> | null) (cancellation: CancellationToken) (sample: Sample) : LeaveOneOut =
        let design = sample.Posterior.Model.Design
        let draws = PosteriorEffects.draws sample |> Array.map (Centring.toStored design)
        let count = float draws.Length

        if draws.Length < LeastDraws then
            raise (
                BadInputException
                    $"Leave-one-out needs at least {LeastDraws} draws, and the sample has {draws.Length}. Take more draws."
            )

        // Correlated draws need a longer tail to tell its shape.
        let efficiency =
            sample.Coefficients
            |> Seq.fold (fun least marginal -> Double.MinNumber(least, marginal.EssBulk / count)) 1.0

        let tail = int (ceil (min (0.2 * count) (3.0 * sqrt (count / efficiency))))

        let rows =
            Resources.parallelInit (Resources.processors ()) design.Tiles (fun tile ->
                cancellation.ThrowIfCancellationRequested()

                Option.ofObj report
                |> Option.iter (fun report -> report.Invoke(float tile / float design.Tiles))

                Rows.leftOut design draws tail tile)

        LeaveOneOut(Array.concat rows, min 0.7 (1.0 - 1.0 / log10 count), design.Family.IsDiscrete, sample.Status)
