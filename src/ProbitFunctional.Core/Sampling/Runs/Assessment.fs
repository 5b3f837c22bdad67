/// Whether a finished run can be trusted, and what to try if not.
module internal ProbitFunctional.Assessment

open System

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
    | Sampler.Tailored
    | Sampler.Scalable -> "Take more draws, or use the Hamiltonian sampler."
    | _ when not run.tunes && rate < 0.1 -> $"Only {accepted}: take smaller steps, or use the auto sampler."
    | _ when not run.tunes && rate > 0.7 -> $"{accepted}: take larger steps, or use the auto sampler."
    | _ -> "Take more draws, or use the auto sampler."

/// A mode holds its share only if the draws come to it at least this often.
[<Literal>]
let private LeastVisits = 20

/// A mode that would change a mean or a standard deviation by more than its Monte Carlo error, and has next to no draws.
let private missedMode (posterior: Posterior) (run: Run) : WeightedMode option =
    let modes, summary = (posterior.Modes ignore).weighted, run.summary
    let components = Tailored.components ignore posterior false
    let blocks = run.history |> List.rev |> List.toArray
    let visits = Array.zeroCreate<int> modes.Length

    for chain in 0 .. summary.Chains - 1 do
        for draw in 0 .. summary.Draws - 1 do
            let terms =
                History.position summary.Coefficients.Length chain draw blocks
                |> posterior.likelihood.OfUser
                |> Tailored.logTerms components 4.0

            let nearest = Array.IndexOf(terms, Array.max terms)
            visits[max 0 nearest] <- visits[max 0 nearest] + 1

    Array.zip modes visits
    |> Array.tryFind (fun (mode, count) ->
        count < LeastVisits
        && mode.share * (1.0 + mode.distance * mode.distance) > HeavyTails.tolerance summary.MinEssBulk)
    |> Option.map fst

let private describeModes (posterior: Posterior) : string =
    let modes = (posterior.Modes ignore).weighted
    let main, second = modes[0].laplace, modes[1].laplace

    let j =
        Seq.init main.centre.Length id
        |> Seq.maxBy (fun j -> abs (second.centre[j] - main.centre[j]) / main.sds.Value[j])

    let at (mode: WeightedMode) =
        $"{Text.digits 3 ((posterior.likelihood.ToUser mode.laplace.centre)[j])} (about {Text.digits 2 (100.0 * mode.share)}%% of the posterior)"

    $"The posterior has {modes.Length} modes: {Text.printable posterior.model.names[j]} is near {at modes[0]} or near {at modes[1]}."

let private modesAdvice (run: Run) : string =
    if run.summary.sampler = Sampler.Tailored then
        "Take more draws, or choose a prior that is not at odds with the data; centring the columns often does that."
    else
        "Use the auto or the tailored sampler, which jump between modes, or choose a prior that is not at odds with the data."

let private tailProblem (marginal: Marginal, finding: HeavyTails.Finding) : string option =
    let subject = $"The standard deviation of {Text.printable marginal.Name}"

    let advice =
        "Its median and interval hold. For its mean and standard deviation, take ten times the draws, or use a prior with lighter tails."

    match finding with
    | HeavyTails.Finding.TailMissed sd ->
        Some
            $"{subject} is {Text.digits 3 marginal.Sd} in the draws, but {Text.digits 3 sd} when its heavy tail is integrated. {advice}"
    | HeavyTails.Finding.SdUnsettled error ->
        Some
            $"{subject} rests on a few far draws, and has a Monte Carlo error of {Text.decimals 0 (100.0 * error)}%%. {advice}"
    | _ -> None

let private hasMixed (run: Run) : bool =
    Diagnoses.reaches Diagnoses.LeastEss run.summary.diagnosis.Value

let private verdict
    (posterior: Posterior)
    (run: Run)
    (ending: Ending)
    (tails: (Marginal * HeavyTails.Finding)[])
    : Status * string =
    let diagnosis = run.summary.diagnosis.Value

    let hasSeveralModes =
        run.summary.kept > 0L && (posterior.Modes ignore).weighted.Length > 1

    if not (hasMixed run) then
        Status.NotConverged,
        if hasSeveralModes && ending.Cause <> Cause.Interruption then
            $"{problem run.summary} {describeModes posterior} {modesAdvice run}"
        else
            $"{problem run.summary} {advice run ending}"
    elif not (posterior.Modes ignore).isComplete then
        Status.NotConverged, "The posterior has too many modes to find them all. Use a normal prior, which leaves one."
    elif hasSeveralModes && (missedMode posterior run).IsSome then
        Status.NotConverged, $"The chains have all but missed a mode. {describeModes posterior} {modesAdvice run}"
    else
        match Array.tryPick tailProblem tails with
        | Some message -> Status.NotConverged, message
        | None ->
            Status.Converged,
            $"The chains have mixed: R-hat is at most {Text.decimals 4 diagnosis.largestRhat}, and the bulk ESS at least {Text.whole (int64 diagnosis.leastEss)}."

let private momentWarnings (tails: (Marginal * HeavyTails.Finding)[]) : Warning[] =
    let warning (finding: HeavyTails.Finding) (code: string) (lack: string) (figures: string) =
        match
            tails
            |> Array.filter (snd >> (=) finding)
            |> Array.map (fun (marginal, _) -> Text.printable marginal.Name)
        with
        | [||] -> [||]
        | names ->
            [|
                Warning.Create(
                    code,
                    $"The posterior of {Text.series names} has no {lack}: the data set no bound on one side, as with separation, and the prior's tail is too heavy. {figures} shown never settle. Report the median and the interval, or use a prior with lighter tails."
                )
            |]

    Array.append
        (warning HeavyTails.Finding.NoMean "no-posterior-mean" "mean" "The mean, standard deviation and MCSE")
        (warning HeavyTails.Finding.NoVariance "no-posterior-sd" "standard deviation" "The standard deviation and MCSE")

let private warnings
    (posterior: Posterior)
    (settings: ChainSettings)
    (run: Run)
    (ending: Ending)
    (status: Status)
    : Warning[] =
    let diagnosis = run.summary.diagnosis.Value

    let thinTails =
        namesWhere (fun m -> not (m.EssTail >= Diagnoses.LeastEss)) diagnosis

    [|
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

        if status = Status.Converged then
            yield! Option.toArray (PriorSensitivity.warning posterior diagnosis)
            yield! Option.toArray (PriorSensitivity.shapeWarning posterior)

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

let private overdispersion (posterior: Posterior) (run: Run) : Warning[] =
    if run.summary.kept = 0L then
        [||]
    else
        Overdispersion.check
            posterior.likelihood.Design
            false
            (posterior.likelihood.ToStored (posterior.Laplace ignore).centre)

/// The status, the sentence that gives its reason, and the warnings.
let assess (posterior: Posterior) (settings: ChainSettings) (run: Run) (ending: Ending) : Status * string * Warning[] =
    let tails =
        if posterior.prior.IsLogConcave || run.summary.kept = 0L then
            [||]
        else
            HeavyTails.find posterior run (hasMixed run)

    let status, message = verdict posterior run ending tails

    status,
    message,
    Array.concat
        [
            Seq.toArray posterior.model.Warnings
            overdispersion posterior run
            momentWarnings tails
            warnings posterior settings run ending status
        ]
