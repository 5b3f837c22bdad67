/// Where chains begin.
module internal ProbitFunctional.Starts

open System
open System.Collections.Immutable

/// Starts are spread this many times as widely as the posterior, so that R-hat has something to find.
[<Literal>]
let private Dispersion = 2.0

let private create
    (posterior: Posterior)
    (position: float[])
    (logPosterior: float voption)
    (generator: Generator)
    : ChainState =
    {
        iteration = 0L
        position = Vectors.freeze position
        logPosterior = logPosterior
        generator = generator
        acceptedShare = 0.0
        acceptanceProbability = 0.0
        acceptances = 0.0
        divergences = 0L
        rowsRead = 0L
        path = PathEnd.Complete
        gradient = ImmutableArray.Empty
        origin = CacheKey posterior
    }

let at (posterior: Posterior) (position: float[]) (generator: Generator) : ChainState =
    if posterior.prior.Kind.IsFlat then
        posterior.Laplace ignore |> ignore

    let logPosterior = posterior.LogDensityAt position

    if not (Double.IsFinite logPosterior) then
        raise (
            BadInputException
                $"The log posterior is {Text.exact logPosterior} at the chain's position. Start where the prior and the likelihood are above zero."
        )

    create posterior position (ValueSome logPosterior) generator

/// The state itself, unless it was made under another posterior.
let adopt (posterior: Posterior) (state: ChainState) : ChainState =
    if state.origin.Is posterior then
        state
    else
        let position =
            Models.checkCoefficients posterior.model "The chain's position" state.Position
            |> posterior.likelihood.OfUser

        let fresh = at posterior position state.generator

        { state with
            position = fresh.position
            logPosterior = fresh.logPosterior
            gradient = fresh.gradient
            origin = fresh.origin
        }

/// The generator of a run's chain, from 0. The pilot run has the number −1.
let generatorOf (seed: uint64) (chain: int) : Generator =
    Generator.branch (chain + 1) (Generator.ofSeed seed)

/// A random point around the mode. Chains take several modes in turn, so that R-hat sees it if they stay apart. Points
/// that lie far lower than they would in a normal posterior, as behind a bound or up an exponential wall, are passed
/// over for nearer ones.
let private disperse
    (logDensity: float[] -> float)
    (posterior: Posterior)
    (seed: uint64)
    (chain: int)
    : float[] * Generator =
    let modes = (posterior.Modes ignore).weighted
    let laplace = modes[chain % modes.Length].laplace
    let struct (next, own) = Generator.split (generatorOf seed chain)
    let variates = Variates own
    let p = laplace.centre.Length

    let floor = logDensity laplace.centre - Dispersion * Dispersion * (float p + 5.0)

    let isSound (point: float[]) =
        let value = logDensity point
        value > floor && value < infinity

    let position =
        Seq.init 100 (fun attempt ->
            Laplace.unwhiten laplace (variates.Normals p)
            |> Positions.along laplace.centre (Dispersion * 0.85 ** float attempt))
        |> Seq.tryFind isSound
        |> Option.defaultValue laplace.centre

    position, next

let dispersed (posterior: Posterior) (seed: uint64) (chain: int) : ChainState =
    disperse posterior.LogDensityAt posterior seed chain ||> at posterior

/// The same, but judged by the surrogate, so that it costs no pass.
let dispersedBySurrogate (posterior: Posterior) (seed: uint64) (chain: int) : ChainState =
    let logDensity (b: float[]) =
        (posterior.Surrogate ignore).logLikelihood b + posterior.density.logDensity b

    let position, generator = disperse logDensity posterior seed chain
    create posterior position ValueNone generator
