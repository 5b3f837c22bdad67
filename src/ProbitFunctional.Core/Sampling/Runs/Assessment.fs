/// Whether a finished run can be trusted, and what to try if not.
module internal ProbitFunctional.Assessment

open System

/// Where the posterior's standard deviation is over this share of the prior's, the prior has narrowed it by a tenth.
[<Literal>]
let private PriorShare = 0.42

/// A posterior mean this many prior standard deviations out is at odds with the prior.
[<Literal>]
let private PriorConflict = 2.5

let private namesWhere (holds: Marginal -> bool) (diagnosis: Diagnosis) : string[] =
    [|
        for marginal in diagnosis.marginals do
            if holds marginal then
                Text.printable marginal.Name
    |]

let private problem (summary: RunningSummary) : string =
    let diagnosis = summary.diagnosis.Value

    let worst (figure: Marginal -> float) value =
        namesWhere (fun m -> figure m = value) diagnosis |> Array.head

    if summary.kept < 6L then
        $"The chains are too short to judge: each has {summary.kept} of the 6 draws that the diagnostics need."
    elif diagnosis.anyStuck then
        $"A chain is stuck: {Text.series (namesWhere _.stuck diagnosis)} did not move for half of it."
    else
        let faults =
            [|
                if diagnosis.largestRhat > Diagnoses.LargestRhat then
                    $"R-hat is {Text.decimals 4 diagnosis.largestRhat} for {worst _.Rhat diagnosis.largestRhat} (above 1.01)"
                if diagnosis.leastEss < Diagnoses.LeastEss then
                    $"the bulk ESS is {Text.decimals 0 (floor diagnosis.leastEss)} for {worst _.EssBulk diagnosis.leastEss} (below 400)"
                if Double.IsNaN(diagnosis.largestRhat + diagnosis.leastEss) then
                    "the draws take too few values for the diagnostics"
            |]

        $"The chains have not mixed: {Text.series faults}."

let private advice (run: Run) (ending: Ending) : string =
    let rate = run.summary.acceptanceRate
    let accepted = $"{Text.decimals 1 (100.0 * rate)}%% of proposals were accepted"

    match run.summary.sampler with
    | _ when ending.Cause = Cause.Interruption -> $"The run was ended by {ending.Rule}; let it run longer."
    | _ when run.summary.kept < 100L -> "Take more draws."
    | Sampler.Hamiltonian -> "Take more draws; if that does not help, the posterior may need a tighter prior."
    | Sampler.Tailored when rate < 0.2 -> $"Only {accepted}: use the Hamiltonian sampler."
    | Sampler.Tailored -> "Take more draws, or use the Hamiltonian sampler."
    | _ when not run.tunes && rate < 0.1 -> $"Only {accepted}: take smaller steps, or use the auto sampler."
    | _ when not run.tunes && rate > 0.7 -> $"{accepted}: take larger steps, or use the auto sampler."
    | _ -> "Take more draws, or use the auto sampler."

let verdict (run: Run) (ending: Ending) : Status * string =
    let diagnosis = run.summary.diagnosis.Value

    if Diagnoses.reaches Diagnoses.LeastEss diagnosis then
        Status.Converged,
        $"The chains have mixed: R-hat is at most {Text.decimals 4 diagnosis.largestRhat}, and the bulk ESS at least {Text.whole (int64 diagnosis.leastEss)}."
    else
        Status.NotConverged, problem run.summary + " " + advice run ending

/// The coefficients for which a prior that was meant to be weak is not.
let private shapedByPrior (posterior: Posterior) (diagnosis: Diagnosis) : string[] =
    match posterior.prior.Kind with
    | PriorKind.WeaklyInformative scaled ->
        let marginals = diagnosis.marginals
        let hasSlopes = posterior.model.HasIntercept && marginals.Length > 1

        [|
            for j in (if hasSlopes then 1 else 0) .. marginals.Length - 1 do
                if
                    marginals[j].Sd > PriorShare * scaled.sds[j]
                    || abs (marginals[j].Mean - scaled.means[j]) > PriorConflict * scaled.sds[j]
                then
                    Text.printable marginals[j].Name
        |]
    | _ -> [||]

let warnings (posterior: Posterior) (settings: ChainSettings) (run: Run) (ending: Ending) (status: Status) : Warning[] =
    let diagnosis = run.summary.diagnosis.Value

    let thinTails =
        namesWhere (fun m -> not (m.EssTail >= Diagnoses.LeastEss)) diagnosis

    let shaped = shapedByPrior posterior diagnosis

    [|
        yield! posterior.model.Warnings

        if run.summary.divergent > 0L then
            Warning.Create(
                "divergences",
                $"{Text.whole run.summary.divergent} Hamiltonian paths diverged after burn-in, so a sharp edge of the posterior may be explored too little. Use a tighter prior, or compare with another sampler."
            )

        if status = Status.Converged && thinTails.Length > 0 then
            Warning.Create(
                "low-tail-ess",
                $"The tail ESS of {Text.series thinTails} is below 400, so the ends of the intervals are rough. Take more draws."
            )

        if status = Status.Converged && shaped.Length > 0 then
            Warning.Create(
                "prior-matters",
                $"The weakly informative prior shapes the result for {Text.series shaped}, as it does with few rows, separated data or columns that nearly repeat others. Choose a prior that you believe, or compare several."
            )

        if ending = Runs.memoryLimit then
            Warning.Create(
                "draw-limit",
                $"The run ended at {Text.whole run.summary.kept} draws a chain, the most that are kept in memory, before its stop rule fired. Thin the draws, or use a sampler that mixes faster."
            )
        elif
            status = Status.Converged
            && (run.rule.IsSome || ending.Cause = Cause.Interruption)
        then
            let aim =
                match settings.Stop with
                | null -> $"the {Text.whole (int64 (settings.Draws.GetValueOrDefault()))} that were planned"
                | rule -> $"it reached {rule}"

            Warning.Create(
                "ended-early",
                $"The run was ended by {ending.Rule}, at {Text.whole run.summary.kept} draws a chain and before {aim}. The chains have mixed, but the figures are less exact than was asked for."
            )
    |]
