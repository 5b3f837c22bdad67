/// Few rows, ties, rare outcomes, extreme scales and far starts. PROBIT_NASTY_CASES sets how many cases run.
module ProbitFunctional.Tests.Existence.NastyDataTests

open System
open Xunit
open Xunit.Abstractions
open ProbitFunctional
open ProbitFunctional.Tests.Reference

/// The user's column j is Shifts[j] + Scales[j] × Whole[·][j]. Column 0 is the intercept.
type Case =
    {
        Family: Family
        Method: Method
        Whole: int64[][]
        Shifts: float[]
        Scales: float[]
        Y: float[]
        Start: float[] option
    }

let generate seed =
    let random = Random(seed)
    let pick (items: 'T list) = items[random.Next items.Length]
    let n, p = random.Next(1, 25), random.Next(1, 5)
    let family = pick [ Family.Probit; Family.Logit; Family.CLogLog; Family.Poisson ]
    let columns = ResizeArray [ Array.create n 1L ]

    for _ in 2..p do
        let earlier, last = columns[random.Next columns.Count], Seq.last columns

        let entry =
            pick
                [
                    fun _ -> random.NextInt64 2L
                    fun _ -> random.NextInt64(-2L, 3L)
                    fun _ -> random.NextInt64(-1000L, 1000L)
                    fun _ -> random.NextInt64(-1000L, 1000L)
                    fun _ -> (if random.Next 8 = 0 then 1L else 0L)
                    fun _ -> int64 (Math.Clamp(10.0 * tan (Math.PI * random.NextDouble()), -1e6, 1e6))
                    fun _ -> int64 (10.0 ** (5.0 * random.NextDouble()))
                    fun i -> earlier[i] - 2L * last[i]
                ]

        columns.Add(Array.init n entry)

    let signal =
        Seq.last columns
        |> Array.map (fun value -> tanh (float value / pick [ 1.0; 300.0 ]))

    let strength, level = pick [ 0.0; 0.0; 1.0; 4.0 ], pick [ 0.0; 0.0; 0.0; -2.0; 2.0 ]
    let size = pick [ 0.5; 2.0; 50.0; 1e7 ]

    let response s =
        let eta = level + strength * s

        if family = Family.Poisson then
            floor (-size * exp eta * log (1.0 - random.NextDouble()))
        elif random.NextDouble() < 1.0 / (1.0 + exp -eta) then
            1.0
        else
            0.0

    let units j =
        if j = 0 then
            0.0, 1.0
        else
            pick
                [
                    0.0, 1.0
                    0.0, 1.0
                    0.0, 1e-9
                    0.0, 1e12
                    0.0, 1e-120
                    0.0, 0.1
                    1.7e9, 1.0
                    2000.0, 1.0
                ]

    let shifts, scales = Array.init p units |> Array.unzip
    let far = pick [ 0.0; 0.0; 0.0; 1.0; 10.0; 1e3; 1e100 ]

    {
        Family = family
        Method = pick [ Method.Auto; Method.Auto; Method.Fisher; Method.Irls; Method.Newton ]
        Whole = Array.transpose columns
        Shifts = shifts
        Scales = scales
        Y = Array.map response signal
        Start =
            if far = 0.0 then
                None
            else
                Some(scales |> Array.map (fun scale -> far * (random.NextDouble() - 0.5) / scale))
    }

let private modelOf case =
    let cell i j =
        case.Shifts[j + 1] + case.Scales[j + 1] * float (case.Whole[i][j + 1])

    FSharp.Model.create case.Family (Array2D.init case.Y.Length (case.Scales.Length - 1) cell) case.Y

/// Polishes the fit with an exact Newton's method, in the whole numbers' units, and holds the two together.
let private isMaximum case (rows: bigint[][]) (kept: int[]) (fit: Fit) =
    let shifts = kept |> Array.map (Array.get case.Shifts)

    let dot a b =
        Array.fold2 (fun sum x y -> sum + x * y) 0.0 a b

    // Row k gives the user's coefficient k, times its scale.
    let toUser =
        Array.init kept.Length (fun k ->
            shifts
            |> Array.mapi (fun j shift ->
                if j = k then 1.0
                elif k = 0 then -shift
                else 0.0))

    let estimates =
        kept |> Array.map (fun j -> fit.Coefficients[j].Estimate * case.Scales[j])

    let polish (coefficients, _) =
        let terms y row =
            Scalar.derivatives case.Family y (dot (Array.map float row) coefficients)

        let slopes, weights = Array.map2 terms case.Y rows |> Array.unzip

        let step, variances =
            Exact.newton rows slopes weights (Array.map (Array.map (bigint: float -> bigint)) toUser)

        Array.map2 (+) coefficients step, variances

    let best, variances =
        (Array.updateAt 0 (estimates[0] + dot shifts estimates) estimates, [||])
        |> polish
        |> polish
        |> polish

    let wanted = toUser |> Array.map (dot best)

    Seq.forall
        (fun k -> abs (estimates[k] - wanted[k]) <= 1e-7 * max (abs wanted[k]) (sqrt variances[k]))
        (seq { 0 .. kept.Length - 1 })

let outcome case =
    let rows = case.Whole |> Array.map (Array.map bigint)
    let kept = Exact.independentColumns rows

    let sides =
        case.Y
        |> Array.map (fun y ->
            if y = 0.0 then -1
            elif case.Family = Family.Poisson then 0
            else 1)

    let rows = rows |> Array.map (fun row -> kept |> Array.map (Array.get row))
    let isSeparated = Exact.isSeparated rows sides
    let isConstant = case.Family <> Family.Poisson && (Array.distinct case.Y).Length = 1

    try
        let start =
            case.Start
            |> Option.map (fun start -> start :> Collections.Generic.IReadOnlyList<float>)

        let fit =
            (modelOf case).TryFit(FitOptions(Method = case.Method, Start = Option.toObj start))

        let estimated =
            [|
                for j in 0 .. case.Scales.Length - 1 do
                    if not (Double.IsNaN fit.Coefficients[j].Estimate) then
                        j
            |]

        match fit.Status with
        | _ when estimated <> kept -> Error "the wrong columns were dropped"
        | Status.Separated when isSeparated -> Ok "separated, and confirmed"
        | _ when isSeparated -> Error $"separated data were {fit.Status}"
        | Status.Separated -> Error "overlapping data were called separated"
        | Status.NotConverged -> Ok $"reported as not converged ({case.Method})"
        | _ when kept |> Array.exists (fun j -> not (fit.Coefficients[j].StdError > 0.0)) ->
            Error "a standard error is missing"
        | _ when isMaximum case rows kept fit -> Ok "a verified maximum"
        | _ -> Error "converged away from the maximum"
    with :? BadInputException when isConstant ->
        Ok "refused: a constant response"

type NastyData(output: ITestOutputHelper) =
    [<Fact>]
    member _.``every outcome is a verified maximum, a confirmed separation or a clear refusal``() =
        let cases =
            match Environment.GetEnvironmentVariable "PROBIT_NASTY_CASES" with
            | null -> 2000
            | text -> int text

        let tally =
            Array.init cases (fun seed -> seed, outcome (generate seed))
            |> Array.groupBy snd

        for result, seeds in tally do
            output.WriteLine
                $"""{seeds.Length} %A{result}, as with seeds {String.Join(", ", seeds |> Seq.map fst |> Seq.truncate 8)}"""

        let count (test: Result<string, string> -> bool) =
            tally
            |> Array.sumBy (fun (result, seeds) -> if test result then seeds.Length else 0)

        Assert.Equal(0, count Result.isError)
        Assert.InRange(count (Result.exists (fun text -> text.StartsWith "reported")), 0, cases / 200)
        Assert.InRange(count ((=) (Ok "a verified maximum")), cases / 3, cases)
        Assert.InRange(count ((=) (Ok "separated, and confirmed")), cases / 10, cases)
