/// A random walk on the log of the distance from a t prior's centre. A polynomial tail is an exponential one on that scale,
/// so a few steps cross what takes a Hamiltonian path hundreds.
module internal ProbitFunctional.Rescaling

/// Of the log of the factor, for one coefficient. The log distance in a t(3)'s tail has a deviation of ⅓.
[<Literal>]
let private Step = 1.0

/// A coefficient keeps the prior's tail only if its standard deviation is over about this share of the prior's scale.
[<Literal>]
let private WideShare = 0.3

[<Literal>]
let private MostCoefficients = 8

let private centreAndScale (prior: Prior) : float * float =
    match prior.Kind with
    | PriorKind.StudentT(_, centre, scale) -> centre, scale
    | _ -> 0.0, infinity

/// The sets of coefficients to rescale: each of the widest by itself, and then all together, as complete separation needs.
let groups (posterior: Posterior) (laplace: LaplaceApproximation) : int[][] =
    let all = Array.init (laplace.centre.Length - posterior.likelihood.Family.Shapes) id

    let wide =
        all
        |> Array.filter (fun j -> laplace.sds.Value[j] > WideShare * snd (centreAndScale posterior.prior))
        |> Array.sortByDescending (fun j -> laplace.sds.Value[j])
        |> Array.truncate MostCoefficients

    [|
        for j in wide do
            [| j |]
        if wide.Length > 1 then
            all
    |]

/// The ratio of the proposal's densities is the Jacobian: the factor, once for each coefficient.
let propose (posterior: Posterior) (group: int[]) (state: ChainState) (variates: Variates) : Candidate =
    let centre, logFactor =
        fst (centreAndScale posterior.prior), Step / sqrt (float group.Length) * (variates.Normals 1)[0]

    let point = Array.copy (Positions.view state.position)

    for j in group do
        point[j] <- centre + exp logFactor * (point[j] - centre)

    Metropolis.candidate point (posterior.LogDensityAt point) (float group.Length * logFactor)
