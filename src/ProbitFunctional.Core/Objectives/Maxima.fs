/// Where an objective may have several maxima, one climb proves nothing. This climbs from starts that differ in kind.
module internal ProbitFunctional.Maxima

open System

/// Jeffreys' penalty bends the objective only where a row's weight changes much within the likelihood's own spread:
/// where its η has a variance above this.
[<Literal>]
let private RemoteVariance = 0.25

/// The multiply-adds that a pass for each remote row may take in all. Two rows are always tried.
[<Literal>]
let private Budget = 1e8

/// Climbs until it arrives, or comes so close to a known maximum that it would end there.
let private climb (objective: Objective) (known: Evaluation list) (start: float[]) : Evaluation =
    let hasArrived (here: Evaluation) =
        Evaluations.decrement here < 1e-4
        || known
           |> List.exists (fun top -> here.Value <= top.Value && Evaluations.distanceTo here.Position top < 0.2)

    Optimiser.path objective (objective.Evaluate Curvature.Observed start)
    |> Optimiser.follow hasArrived 100
    |> Result.defaultWith id

let private isAbove (top: Evaluation) (other: Evaluation) : bool =
    Double.IsFinite other.Value
    && other.Value - top.Value > 1e-6 * top.Scale + 10.0 * top.Rounding

/// The default start, and the point shrunk towards it or stretched away.
let private alongTheRay (origin: float[]) (top: float[]) (factors: float list) : float[] list =
    factors
    |> List.map (fun factor -> Vectors.addScaled factor (Vectors.subtract top origin) origin)

/// The rows whose η is least certain here, as many as the budget allows.
let private remoteRows (design: Design) (here: Evaluation) : RemoteRow[] =
    let work = float design.Totals.Rows * float design.Columns ** 2.0
    let count = int (Math.Clamp(Budget / work, 2.0, 12.0))

    Informations.tryInverseRoot here.Expected.Value
    |> Option.fold (fun _ root -> Rows.remotest design (root.AllRows()) count RemoteVariance here.Position) [||]

/// A penalised maximum keeps some remote rows in doubt, for their large share of the information, and gives up the
/// others. So each is moved to the middle and to the side; and the likelihood alone, which gives up all, is climbed.
let private penalisedStarts
    (design: Design)
    (likelihood: Objective)
    (origin: float[])
    (top: Evaluation)
    : float[] list =
    let remote = remoteRows design top

    [
        if remote.Length > 0 then
            yield! alongTheRay origin top.Position [ 0.0; 3.0 ]

            for steps, there in
                Optimiser.path likelihood (likelihood.Evaluate Curvature.Observed top.Position)
                |> Seq.takeWhile (fun there -> Evaluations.decrement there > 1e-3)
                |> Seq.truncate 13
                |> Seq.indexed do
                if steps > 0 && steps % 4 = 0 then
                    there.Position

            (Optimiser.maximise likelihood 0.01 top.Position).Position

        for row in remote do
            for direction in Option.toList (top.Expected.Value.Solve row.Columns) do
                for eta in [ -2.0; 0.0; 2.0; Math.CopySign(10.0 + 3.0 * abs row.Eta, row.Eta) ] do
                    Vectors.addScaled ((eta - row.Eta) / row.Variance) direction top.Position
    ]

/// A likelihood that is concave for given shapes needs other shapes; any other needs other slopes.
let private likelihoodStarts
    (design: Design)
    (objective: Objective)
    (origin: float[])
    (top: Evaluation)
    : float[] list =
    [
        for extras in design.Family.OtherExtras design.Totals do
            Array.append top.Position[.. design.Parameters - extras.Length - 1] extras

        if design.Family.Shapes = 0 then
            yield! alongTheRay origin top.Position [ 0.0; -1.0; -3.0; 3.0 ]

            for j in 0 .. min 12 design.Columns - 1 do
                for change in [ -3.0; 3.0 ] do
                    origin |> Array.updateAt j (origin[j] + change / objective.Extents[j])
    ]

/// The highest maximum that is found, if it is above the one that this evaluation leads to.
let rec tryHigher
    (design: Design)
    (likelihood: Objective)
    (objective: Objective)
    (origin: float[])
    (here: Evaluation)
    : Evaluation option =
    let remember (known: Evaluation list) (start: float[]) =
        let there = climb objective known start

        let isNew =
            known
            |> List.forall (fun top -> Evaluations.distanceTo there.Position top > 0.2)

        if
            (isNew && Evaluations.decrement there < 1e-4)
            || List.forall (fun top -> isAbove top there) known
        then
            there :: known
        else
            known

    // The highest maximum may lie beside a lesser one, so the starts of each are tried in turn, the highest first.
    let rec search (tried: Evaluation list) (known: Evaluation list) =
        let highest = List.maxBy _.Value known

        let isWorthTrying (top: Evaluation) =
            not (List.exists (LanguagePrimitives.PhysicalEquality top) tried)
            && highest.Value - top.Value < 4.0 * highest.Scale

        match known |> List.filter isWorthTrying |> List.sortByDescending _.Value with
        | top :: _ when tried.Length < 8 ->
            if objective.IsPenalised then
                penalisedStarts design likelihood origin top
            else
                likelihoodStarts design objective origin top
            |> List.fold remember known
            |> search (top :: tried)
        | _ -> highest

    match Rows.trySubsample design with
    | Some few when design.Spacing = 1 && not objective.IsPenalised ->
        // Maxima of a likelihood are about as far apart in a subsample, which finds them for much less.
        let ofFew = Likelihoods.objective few

        tryHigher few ofFew ofFew origin (ofFew.Evaluate Curvature.Observed here.Position)
        |> Option.map (fun there -> climb objective [] there.Position)
        |> Option.filter (fun higher -> isAbove (climb objective [] here.Position) higher)
    | _ when objective.IsPenalised && Array.isEmpty (remoteRows design here) -> None
    | _ ->
        let own = climb objective [] here.Position
        Some(search [] [ own ]) |> Option.filter (isAbove own)
