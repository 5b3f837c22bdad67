namespace ProbitFunctional

open System
open System.Collections.Immutable

/// Tests each term of a fit.
module internal TermTests =
    let private termsOf (model: Model) : TermColumns[] =
        match model.Provenance.Encoding with
        | :? ITermSource as source -> source.Terms
        | _ ->
            [|
                for j in (if model.Design.Layout.HasIntercept then 1 else 0) .. model.Columns.Length - 1 ->
                    {
                        Name = model.Columns[j]
                        Columns = [| j |]
                        Variables = [| model.Columns[j] |]
                    }
            |]

    /// The hypothesis that these columns can be left out, as combinations of the user's parameters that are zero. An
    /// aliased column that stays takes over a part of their work, which is then no part of the hypothesis.
    let private hypothesis (model: Model) (columns: Set<int>) : float[][] =
        let basis, layout, p = model.Basis, Centring.layout model.Design, model.names.Length

        let dropped =
            [|
                for j in columns do
                    if not basis.IsColumnAliased[j] then
                        j
            |]

        let aliased =
            [|
                for j in 0 .. model.Columns.Length - 1 do
                    if basis.IsColumnAliased[j] then
                        j
            |]

        let sizes =
            Array.init model.Columns.Length (fun j -> Centring.uncentredNorm model.Design j / model.Design.Scales[j])

        let span = Orthogonal()

        let tryJoin (least: float) (vector: float[]) =
            let split = span.Split vector

            if split.Distance > least then
                span.Add vector
                Some split.Residual
            else
                None

        for j, direction in Array.zip aliased basis.NullVectors do
            if not (columns.Contains j) then
                let whole = Vectors.largest sizes.Length (fun k -> abs direction[k] * sizes[k])

                tryJoin (1e-8 * whole) (dropped |> Array.map (fun k -> direction[k] * sizes[k]))
                |> ignore

        let axes = Array.init dropped.Length (fun j -> Vectors.axis dropped.Length j 1.0)

        let combinations =
            if span.Count = 0 then
                axes
            else
                Array.choose (tryJoin 1e-6) axes

        let parameters =
            dropped
            |> Array.map (fun column ->
                [|
                    for j in 0 .. p - 1 do
                        if layout.ColumnOf j = column then
                            j
                |])

        [|
            for block in 0 .. model.Design.Family.Blocks - 1 do
                for combination in combinations do
                    let row = Array.zeroCreate p

                    combination
                    |> Array.iteri (fun k share -> row[parameters[k][block]] <- share * sizes[dropped[k]])

                    row
        |]

    /// (Lβ)′ (LVL′)⁻¹ (Lβ); NaN if the covariance is singular there, as with fewer clusters than coefficients.
    let private wald (fit: Fit) (rows: float[][]) : float =
        let estimates =
            fit.coefficients
            |> Array.map (fun row -> if Double.IsFinite row.Estimate then row.Estimate else 0.0)

        let roots =
            rows |> Array.map (fun row -> Array.map (Vectors.dot row) fit.CovarianceRoot)

        let k = rows.Length

        match
            Cholesky.TryFactor(Vectors.init (k * k) (fun at -> Vectors.dot roots[at / k] roots[at % k]), k, 1e-12)
        with
        | null -> nan
        | factor -> Vectors.norm (factor.SolveLower(Array.map (Vectors.dot estimates) rows)) ** 2.0

    /// `report` hears the share of the work that is done.
    let all (poll: unit -> unit) (report: float -> unit) (fit: Fit) : ImmutableArray<TermTest> =
        let model, byLikelihood = fit.Model, Covariance.isModelBased fit.StandardErrors

        if
            fit.Status = Status.NotConverged
            || (fit.Status = Status.Separated && not byLikelihood)
        then
            raise (BadInputException $"Tests start from the maximum, which this fit has not reached. {fit.Message}")

        let context = lazy (Restricted.contextOf poll fit)
        let jacobian = lazy (Units.jacobian model.Basis fit.State.evaluation.Position)

        let terms, known =
            termsOf model, Collections.Generic.Dictionary<Set<int>, float * int>()

        let without (columns: Set<int>) =
            if not (known.ContainsKey columns) then
                let rows = hypothesis model columns

                let statistic =
                    if rows.Length = 0 then
                        0.0
                    elif byLikelihood then
                        rows
                        |> Array.map (fun row -> Vectors.combine fit.Rank row jacobian.Value)
                        |> Restricted.statisticAtZero context.Value
                    else
                        wald fit rows

                known[columns] <- statistic, rows.Length

            known[columns]

        let test (index: int) (term: TermColumns) =
            poll ()
            report (float index / float terms.Length)

            let containing =
                terms
                |> Array.filter (fun other -> Set.isProperSubset (set term.Variables) (set other.Variables))
                |> Array.collect _.Columns
                |> set

            let (smaller, more), (larger, fewer) =
                without (containing + set term.Columns), without containing

            let statistic = if more = fewer then nan else max 0.0 (smaller - larger)

            {
                name = term.Name
                statistic = statistic
                degreesOfFreedom = more - fewer
                p = Restricted.pValue fit (more - fewer) statistic
            }

        let tests = Array.mapi test terms
        report 1.0
        Vectors.freeze tests

    /// What the statistics are.
    let title (fit: Fit) : string =
        if not (Covariance.isModelBased fit.StandardErrors) then
            "Type II tests of the terms, by Wald's statistic"
        elif fit.IsFirth then
            "Type II tests of the terms, by the penalised likelihood ratio"
        elif Double.IsFinite fit.freedom then
            "Type II tests of the terms, by the scaled deviance, with p from F"
        else
            "Type II tests of the terms, by the likelihood ratio"

    let table (tests: TermTest[]) : string[] =
        [|
            [| ""; "Statistic"; "df"; "p" |]
            for test in tests do
                [|
                    Text.printable test.Name
                    Text.decimals 3 test.Statistic
                    string<int> test.DegreesOfFreedom
                    (if test.P < 1e-300 then "<1e-300" else Text.digits 3 test.P)
                |]
        |]
        |> Text.table
