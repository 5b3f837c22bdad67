/// The parts of a sample's text.
module internal ProbitFunctional.SampleTable

open System

let samplerName (sampler: Sampler) : string =
    match sampler with
    | Sampler.RandomWalk -> "Random-walk"
    | Sampler.SingleSite -> "Single-site"
    | _ -> sampler.ToString()

let marginals (level: float) (rows: Marginal[]) : string[] =
    let percent = Text.exact (Math.Round(100.0 * level, 6)) + "%"
    let cells (format: float -> string) (figure: Marginal -> float) = rows |> Array.map (figure >> format)

    [|
        "", rows |> Array.map (fun row -> Text.printable row.Name)
        "Mean", cells (Text.digits 4) _.Mean
        "SD", cells (Text.digits 4) _.Sd
        "Lower " + percent, cells (Text.digits 3) _.Lower
        "Upper " + percent, cells (Text.digits 3) _.Upper
        "MCSE", cells (Text.digits 2) _.Mcse
        "Bulk ESS", cells (floor >> Text.decimals 0) _.EssBulk
        "Tail ESS", cells (floor >> Text.decimals 0) _.EssTail
        "R-hat", cells (Text.decimals 3) _.Rhat
    |]
    |> Array.map (fun (title, column) -> Array.append [| title |] column)
    |> Array.transpose
    |> Text.table
