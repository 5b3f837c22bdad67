namespace ProbitFunctional

open System
open System.Collections.Immutable
open System.Text.Json.Serialization

/// What a state's cached figures were computed under. It plays no part in the state's equality.
[<Sealed>]
type internal CacheKey(posterior: Posterior) =
    member _.Is(other: Posterior) : bool =
        obj.ReferenceEquals(posterior.modes, other.modes)

    /// The log posterior that is known, or else the one that a pass finds.
    member _.LogDensity(known: float voption, position: ImmutableArray<float>) : float =
        match known with
        | ValueSome value -> value
        | ValueNone -> posterior.LogDensityAt(Positions.view position)

    member _.Likelihood: LogLikelihood = posterior.likelihood

    override _.Equals(other: objnull) : bool = other :? CacheKey
    override _.GetHashCode() : int = 0

/// How a Hamiltonian path ended. Other proposals have none, and count as complete.
type internal PathEnd =
    | Complete = 0
    | Diverged = 1
    /// It crossed a bound of the prior: a rejection, but no divergence.
    | LeftSupport = 2

/// Where a chain is, with its random generator. Stepping one state twice gives equal states.
[<StructuralEquality; NoComparison; JsonConverter(typeof<ResultJsonConverter<ChainState>>)>]
type ChainState =
    internal
        {
            iteration: int64
            /// In the sampler's coordinates, as the log posterior is.
            position: ImmutableArray<float>
            /// The scalable step never finds it.
            logPosterior: float voption
            generator: Generator
            /// The share of the last step's proposals that were accepted: a sweep makes several.
            acceptedShare: float
            /// The probability that the last proposal had of being accepted.
            acceptanceProbability: float
            /// The sum of `acceptedShare` over all steps.
            acceptances: float
            divergences: int64
            /// The rows that scalable steps have read.
            rowsRead: int64
            path: PathEnd
            /// The gradient in whitened coordinates, where a Hamiltonian step has left it; otherwise empty.
            gradient: ImmutableArray<float>
            origin: CacheKey
        }

    /// The number of steps taken.
    member this.Iteration: int64 = this.iteration

    /// The coefficients, in the order of the model's names.
    member this.Position: ImmutableArray<float> =
        Vectors.freeze (this.origin.Likelihood.ToUser(Positions.view this.position))

    /// In the sampler's coordinates.
    member internal this.LogTarget: float =
        this.origin.LogDensity(this.logPosterior, this.position)

    /// The log-likelihood plus the log of the prior's density. After a scalable step, each read costs a pass over the rows.
    member this.LogPosterior: float =
        this.LogTarget
        - this.origin.Likelihood.LogJacobian(Positions.view this.position)

    /// Whether the last step's proposal was accepted; for a sweep, whether any was.
    member this.Accepted: bool = this.acceptedShare > 0.0

    override this.ToString() : string =
        $"Iteration {Text.whole this.iteration}, log posterior {Text.decimals 3 this.LogPosterior}"
