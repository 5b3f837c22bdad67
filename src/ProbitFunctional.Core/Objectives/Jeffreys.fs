/// Firth's objective: a likelihood plus ½ log det information, the log of Jeffreys' prior (Firth, 1993).
module internal ProbitFunctional.Jeffreys

/// The penalty and its gradient come from the information's factor, so they are off by 1e-16 over its least pivot.
/// Below this one that would show in the estimates. Separated data with many rows reach 1e-9.
[<Literal>]
let private LeastPivot = 1e-5

/// Whether the penalty can be put on this design's likelihood.
let suits (design: Design) : bool =
    design.Family.Predictors = 1
    && design.Family.Levels.Count = 0
    && not design.Family.HasDispersion
    && not (Rows.hasSamplingWeights design)

let penalise (basis: Basis) (likelihood: Objective) : Objective =
    let design = basis.Design

    if not (suits design) then
        let subject =
            if Rows.hasSamplingWeights design then
                "sampling weights give none"
            else
                $"the {design.Family.Description} model has more"

        raise (
            BadInputException
                $"""Firth's method ({Setting.Name "Method.Firth"}) is for a likelihood with coefficients alone, and {subject}. Use the default method, or for separated data a prior ({Setting.Name "Model.WithPrior"})."""
        )

    // The penalty in the user's units differs by a constant from that in the working ones.
    let constant =
        Vectors.total basis.Stored.Columns (fun j ->
            if basis.IsColumnAliased[j] then
                0.0
            else
                -log basis.Stored.Scales[j])

    let evaluate (_: Curvature) (position: float[]) =
        let plain = likelihood.Evaluate Curvature.Expected position

        let information =
            Likelihoods.information LeastPivot design Curvature.Expected position plain.Information.Entries

        match information.Factor.Value with
        | Some factor ->
            { plain with
                Value = plain.Value + 0.5 * factor.LogDeterminant + constant
                Score =
                    Vectors.addScaled
                        1.0
                        (Rows.penaltyScore design (factor.RootOfInverse().AllRows()) position)
                        plain.Score
                Expected = Lazy<Information> information
            }
        | None -> { plain with Value = -infinity }
        |> Evaluations.withInformation Curvature.Expected information

    { likelihood with
        Evaluate = evaluate
        Values = Array.map (fun position -> (evaluate Curvature.None position).Value)
        IsConcave = false
        IsPenalised = true
    }
