/// The pieces of a result's text.
module internal ProbitFunctional.FitTable

/// The model, then its rows.
let heading (model: Model) (isFirth: bool) : string[] =
    let weighted =
        if Rows.hasSamplingWeights model.Design then
            " with sampling weights"
        elif model.Observations = float model.Rows then
            ""
        else
            " weighted to " + Text.exact model.Observations + " observations"

    let dropped =
        if model.DroppedRows = 0L then
            ""
        else
            "; " + Text.whole model.DroppedRows + " dropped for missing values"

    let success =
        match model.SuccessLevel with
        | null when model.Levels.IsEmpty -> ""
        | null ->
            let levels = model.Levels |> Seq.map Text.printable |> Seq.toArray

            if (Centring.layout model.Design).ColumnOf 0 = 0 then
                "; the base level is " + levels[0]
            else
                "; the levels are " + String.concat " < " levels
        | level ->
            "; success is "
            + Text.printable model.ResponseName
            + " = "
            + Text.printable level

    [|
        model.ToString() + (if isFirth then ", by Firth's method" else "")
        Text.whole model.Rows
        + (if model.Rows = 1L then " row" else " rows")
        + weighted
        + dropped
        + success
    |]

/// A column with the decimals that give its smallest number so many digits, if that keeps it narrow.
let private column (digits: int) (values: float[]) : string[] =
    let sizes =
        values
        |> Array.map abs
        |> Array.filter (fun size -> size > 0.0 && size < infinity)

    if sizes.Length > 0 && Array.min sizes >= 1e-5 && Array.max sizes < 1e6 then
        values
        |> Array.map (Text.decimals (max 2 (digits - 1 - int (floor (log10 (Array.min sizes))))))
    else
        values |> Array.map (Text.digits digits)

/// `statistic` is z or t.
let coefficients (statistic: string) (title: string) (level: float) (rows: Coefficient[]) : string[] =
    let percent = Text.exact (System.Math.Round(100.0 * level, 6)) + "%"

    let ends (side: Coefficient -> float) =
        let values = Array.map side rows

        (values, column 3 values)
        ||> Array.map2 (fun value text -> if System.Double.IsInfinity value then "unbounded" else text)

    let pValue (row: Coefficient) =
        if row.P < 1e-300 then "<1e-300" else Text.digits 3 row.P

    [|
        "", rows |> Array.map (fun row -> Text.printable row.Name)
        title, column 5 (rows |> Array.map _.Estimate)
        "Std. error", column 5 (rows |> Array.map _.StdError)
        statistic, rows |> Array.map (fun row -> Text.decimals 2 row.Z)
        "p", Array.map pValue rows
        "Lower " + percent, ends _.Lower
        "Upper " + percent, ends _.Upper
    |]
    |> Array.map (fun (title, cells) -> Array.append [| title |] cells)
    |> Array.transpose
    |> Text.table

let errors (kind: StandardErrors) : string =
    match kind with
    | StandardErrors.Expected -> "Standard errors from the expected information"
    | StandardErrors.Observed -> "Standard errors from the observed information"
    | StandardErrors.Clustered -> "Clustered standard errors"
    | StandardErrors.DesignBased -> "Design-based standard errors"
    | _ -> "Robust standard errors (" + kind.ToString() + ")"
