namespace ProbitFunctional

open System
open System.Collections.Immutable
open System.Linq
open System.Text.Json.Serialization

/// Why a fit has no use for further steps, other than that it has converged.
type internal Impasse =
    | None = 0
    /// No step raised the likelihood.
    | Stalled = 1
    | Separated = 2

/// One iteration of a fit, in the user's units. Equal states step to equal states: they have the same numbers,
/// and carry the same curvature from the steps before.
[<CustomEquality; NoComparison; JsonConverter(typeof<ResultJsonConverter<FitState>>)>]
type FitState =
    internal
        {
            iteration: int
            coefficients: float[]
            previous: float[]
            logLikelihood: float
            logLikelihoodChange: float
            score: float[]
            halvings: int
            distance: float
            impasse: Impasse
            design: Design
            evaluation: Evaluation
            isPenalised: bool
            /// Whether other starts have been tried for a higher maximum.
            isSearched: bool
            /// With an estimated curvature: the decrement of the state before.
            lastDecrement: float
        }

    /// The number of steps taken: 0 at the start.
    member this.Iteration: int = this.iteration

    /// In the order of the model's names. An aliased column has NaN.
    member this.Coefficients: ImmutableArray<float> = Vectors.freeze this.coefficients

    /// The log-likelihood. After a step of Firth's method it includes the penalty, and so does the score. For a
    /// family with no likelihood it is minus half the deviance.
    member this.LogLikelihood: float = this.logLikelihood

    /// The gradient of the log-likelihood.
    member this.Score: ImmutableArray<float> = Vectors.freeze this.score

    /// The largest |entry| of the score.
    member this.ScoreSize: float =
        Vectors.largest this.score.Length (fun j -> abs this.score[j])

    /// How often the step to this state was halved.
    member this.Halvings: int = this.halvings

    /// The largest |Δ| / (weight × |old| + floor) over the coefficients that moved.
    member internal this.Change(weight: float, floor: float) : float =
        if this.previous.Length = 0 then
            infinity
        else
            Vectors.largest this.previous.Length (fun j ->
                let change = abs (this.coefficients[j] - this.previous[j])

                if change > 0.0 then
                    change / (weight * abs this.previous[j] + floor)
                else
                    0.0)

    /// The largest |Δ| of a coefficient since the last state. Like the other changes, it is infinite at the start.
    member this.AbsoluteChange: float = this.Change(0.0, 1.0)

    /// The largest |Δ| / |old|.
    member this.RelativeChange: float = this.Change(1.0, 0.0)

    static member internal Epsilon: float = 1e-4

    /// The largest |Δ| / (|old| + ε), with ε = 0.0001.
    member this.ModifiedRelativeChange: float = this.Change(1.0, FitState.Epsilon)

    /// The size of the change in the log-likelihood.
    member this.LogLikelihoodChange: float = this.logLikelihoodChange

    override this.Equals(other: obj | null) : bool =
        match other with
        | :? FitState as other ->
            (this.iteration, this.halvings) = (other.iteration, other.halvings)
            && this.logLikelihood.Equals other.logLikelihood
            && this.coefficients.SequenceEqual other.coefficients
            && this.previous.SequenceEqual other.previous
            && this.score.SequenceEqual other.score
            && this.evaluation.Position.SequenceEqual other.evaluation.Position
            && this.evaluation.Curvature = other.evaluation.Curvature
            && this.evaluation.Information.Entries.SequenceEqual other.evaluation.Information.Entries
            && this.evaluation.Information.Secants = other.evaluation.Information.Secants
            && this.lastDecrement.Equals other.lastDecrement
            && (this.isPenalised, this.isSearched, this.impasse) = (other.isPenalised, other.isSearched, other.impasse)
        | _ -> false

    override this.GetHashCode() : int =
        HashCode.Combine(this.iteration, this.logLikelihood)

    override this.ToString() : string =
        let coefficients = String.Join(", ", this.coefficients |> Array.map (Text.digits 7))
        $"Iteration {this.iteration}: log-likelihood {Text.digits 9 this.logLikelihood} at ({coefficients})"
