namespace ProbitFunctional

open System
open System.Collections.Immutable
open System.Text.Json.Serialization

/// What a state's cached figures were computed under. It plays no part in the state's equality.
[<Sealed>]
type internal CacheKey(posterior: Posterior) =
    member _.Is(other: Posterior) : bool =
        obj.ReferenceEquals(posterior.modes, other.modes)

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
            position: ImmutableArray<float>
            logPosterior: float
            generator: Generator
            /// The share of the last step's proposals that were accepted: a sweep makes several.
            acceptedShare: float
            /// The probability that the last proposal had of being accepted.
            acceptanceProbability: float
            /// The sum of `acceptedShare` over all steps.
            acceptances: float
            divergences: int64
            path: PathEnd
            /// The gradient in whitened coordinates, where a Hamiltonian step has left it; otherwise empty.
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
    member this.Accepted: bool = this.acceptedShare > 0.0

    override this.ToString() : string =
        $"Iteration {Text.whole this.iteration}, log posterior {Text.decimals 3 this.logPosterior}"
