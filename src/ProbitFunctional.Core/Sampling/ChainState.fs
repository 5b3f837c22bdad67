namespace ProbitFunctional

open System
open System.Collections.Immutable

/// What a state's cached figures were computed under. It plays no part in the state's equality.
[<Sealed>]
type internal CacheKey(posterior: Posterior) =
    member _.Is(other: Posterior) : bool =
        obj.ReferenceEquals(posterior.mode, other.mode)

    override _.Equals(other: objnull) : bool = other :? CacheKey
    override _.GetHashCode() : int = 0

/// Where a chain is, with its random generator. Stepping one state twice gives equal states.
[<StructuralEquality; NoComparison>]
type ChainState =
    internal
        {
            iteration: int64
            position: ImmutableArray<float>
            logPosterior: float
            generator: Generator
            /// The share of the last step's proposals that were accepted: a sweep makes several.
            moved: float
            /// The probability that the last proposal had of being accepted.
            chance: float
            /// The sum of `moved` over all steps.
            moves: float
            divergences: int64
            /// Whether the last Hamiltonian path crossed a bound of the prior.
            leftSupport: bool
            /// The gradient in standard coordinates, where a Hamiltonian step has left it; otherwise empty.
            gradient: ImmutableArray<float>
            origin: CacheKey
        }

    /// The number of steps taken.
    member this.Iteration: int64 = this.iteration

    /// The coefficients, in the order of the model's names.
    member this.Position: ImmutableArray<float> = this.position

    /// The log-likelihood plus the log of the prior's density.
    member this.LogPosterior: float = this.logPosterior

    /// Whether the last step's proposal was accepted; for a sweep, whether any was.
    member this.Accepted: bool = this.moved > 0.0

    override this.ToString() : string =
        $"Iteration {Text.whole this.iteration}, log posterior {Text.decimals 3 this.logPosterior}"

/// A point that a step offers to move to.
[<NoEquality; NoComparison>]
type internal Candidate =
    {
        point: float[]
        logDensity: float
        /// log q(current | candidate) − log q(candidate | current), for the proposal's density q.
        logCorrection: float
    }

/// The rule that every sampler shares.
module internal Metropolis =
    /// A ratio that is not finite rejects: some density was NaN or infinite, or the proposal's own was zero.
    let accepts (logRatio: float) (variates: Variates) : bool =
        let logU = log (variates.Uniform())
        Double.IsFinite logRatio && logU < logRatio

    /// The state after one more step, at the candidate or where it was. `next` is the generator that it goes on with.
    let decide (next: Generator) (variates: Variates) (candidate: Candidate) (state: ChainState) : ChainState =
        let logRatio = candidate.logDensity - state.logPosterior + candidate.logCorrection
        let isAccepted = accepts logRatio variates
        let moved = if isAccepted then 1.0 else 0.0

        { state with
            iteration = state.iteration + 1L
            generator = next
            position =
                if isAccepted then
                    Vectors.freeze candidate.point
                else
                    state.position
            logPosterior =
                if isAccepted then
                    candidate.logDensity
                else
                    state.logPosterior
            gradient = if isAccepted then ImmutableArray.Empty else state.gradient
            moved = moved
            moves = state.moves + moved
            chance =
                if Double.IsFinite logRatio then
                    exp (min 0.0 logRatio)
                else
                    0.0
        }

module internal Starts =
    /// Starts are spread this many times as widely as the posterior, so that R-hat has something to find.
    [<Literal>]
    let private Dispersion = 2.0

    let at (posterior: Posterior) (position: float[]) (generator: Generator) : ChainState =
        if posterior.prior.Kind.IsFlat then
            posterior.Shape ignore |> ignore

        let logPosterior = posterior.LogDensityAt position

        if not (Double.IsFinite logPosterior) then
            raise (
                BadInputException
                    $"The log posterior is {Text.exact logPosterior} at the chain's position. Start where the prior and the likelihood are above zero."
            )

        {
            iteration = 0L
            position = Vectors.freeze position
            logPosterior = logPosterior
            generator = generator
            moved = 0.0
            chance = 0.0
            moves = 0.0
            divergences = 0L
            leftSupport = false
            gradient = ImmutableArray.Empty
            origin = CacheKey posterior
        }

    /// The state itself, unless it was made under another posterior.
    let adopt (posterior: Posterior) (state: ChainState) : ChainState =
        if state.origin.Is posterior then
            state
        else
            let position =
                Models.checkCoefficients posterior.model "The chain's position" state.position

            let fresh = at posterior position state.generator

            { state with
                logPosterior = fresh.logPosterior
                gradient = fresh.gradient
                origin = fresh.origin
            }

    /// The generator of a run's chain, from 0. The pilot run has the number −1.
    let generatorOf (seed: uint64) (chain: int) : Generator =
        Generator.branch (chain + 1) (Generator.ofSeed seed)

    /// A random point around the mode. Points that lie far lower than they would in a normal posterior, as behind a
    /// bound or up an exponential wall, are passed over for nearer ones.
    let dispersed (posterior: Posterior) (seed: uint64) (chain: int) : ChainState =
        let shape = posterior.Shape ignore
        let struct (next, own) = Generator.split (generatorOf seed chain)
        let variates = Variates own
        let p = shape.centre.Length

        let floor =
            posterior.LogDensityAt shape.centre - Dispersion * Dispersion * (float p + 5.0)

        let isSound (point: float[]) =
            let value = posterior.LogDensityAt point
            value > floor && value < infinity

        let position =
            Seq.init 100 (fun attempt ->
                Ellipsoids.stretch shape (variates.Normals p)
                |> Positions.along shape.centre (Dispersion * 0.85 ** float attempt))
            |> Seq.tryFind isSound
            |> Option.defaultValue shape.centre

        at posterior position next
