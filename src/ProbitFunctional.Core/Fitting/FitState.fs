namespace ProbitFunctional

open System
open System.Collections.Immutable
open System.Linq
open System.Text.Json.Serialization
open ProbitFunctional.Kernels

/// Why a fit has no use for further steps, other than that it has converged.
type internal Impasse =
    | None = 0
    /// No step raised the likelihood.
    | Stalled = 1
    | Separated = 2

/// One iteration of a fit, in the user's units. States with the same numbers are equal.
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
            point: Point
        }

    /// The number of steps taken: 0 at the start.
    member this.Iteration: int = this.iteration

    /// In the order of the model's names. An aliased column has NaN.
    member this.Coefficients: ImmutableArray<float> = Vectors.freeze this.coefficients

    /// The log-likelihood. After a step of Firth's method it includes the penalty, and so does the score.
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
        | _ -> false

    override this.GetHashCode() : int =
        HashCode.Combine(this.iteration, this.logLikelihood)

    override this.ToString() : string =
        let coefficients = String.Join(", ", this.coefficients |> Array.map (Text.digits 7))
        $"Iteration {this.iteration}: log-likelihood {Text.digits 9 this.logLikelihood} at ({coefficients})"

/// Makes states from points, and measures how far each is from the maximum.
module internal States =
    /// The default rule's bound on the distance. The promise is 1e-7, and the distance is an estimate.
    [<Literal>]
    let Accuracy = 3e-8

    /// The largest share of max(size, standard error) that an estimate still has to move, by the point's full step.
    let private distanceBy (model: Model) (coefficients: float[]) (point: Point) : float =
        match point.Step with
        | Some step when Double.IsFinite point.Value ->
            let decrement = Points.decrement point
            let moves = Units.toUser model step

            let relative =
                Vectors.largest moves.Length (fun j ->
                    if moves[j] = 0.0 then
                        0.0
                    else
                        abs (moves[j] / coefficients[j]))

            // Relative moves count only close to the maximum, and standard errors only where the weights have settled.
            let distance =
                max (min decrement (max relative (1e-4 * decrement))) (0.03 * Points.reach model.Basis.Design point)

            if point.Curvature = Curvature.Penalised then
                10.0 * distance
            else
                distance
        | _ -> infinity

    /// A small step of Fisher scoring is checked against Newton's, and one by a carried curvature against Fisher's.
    /// Until that check, a carried curvature never shows the promised accuracy.
    let private distance (model: Model) (coefficients: float[]) (point: Point) : float =
        match distanceBy model coefficients point with
        | small when small <= Accuracy && point.Curvature = Curvature.Expected ->
            distanceBy model coefficients (Points.require model.Basis.Design Curvature.Observed point)
        | small when small <= Accuracy && point.Curvature = Curvature.Carried ->
            Points.withCurvature Curvature.Expected [||] point.Expected.Value point
            |> distanceBy model coefficients
            |> max small
        | distance when point.Curvature = Curvature.Carried -> max distance (4.0 * Accuracy)
        | distance -> distance

    /// Separation is decided by the data. These signs only say when the question is worth its cost.
    let private isSeparated (model: Model) (iteration: int) (point: Point) : bool =
        let isFlat =
            Points.decrement point < 1e-5 && Points.reach model.Basis.Design point > 1e-3

        point.Curvature <> Curvature.Penalised
        && iteration > 0
        && (isFlat || iteration >= 25)
        && model.Separation.IsSome

    let private at (model: Model) (iteration: int) (point: Point) : FitState =
        let point = Points.solve model.Basis.Design point
        let coefficients = Units.toUser model point.Position

        {
            iteration = iteration
            coefficients = Units.markAliased model coefficients
            previous = [||]
            logLikelihood = point.Value + model.Design.Totals.Constant
            logLikelihoodChange = infinity
            score = Units.gradientToUser model point.Gradient
            halvings = 0
            distance = distance model coefficients point
            impasse =
                if isSeparated model iteration point then
                    Impasse.Separated
                else
                    Impasse.None
            design = model.Basis.Design
            point = point
        }

    let start (model: Model) (position: float[]) : FitState =
        // On many rows the default method never uses the information at the start.
        let design = model.Basis.Design

        let curvature =
            if (Subsample.tryTake design).IsSome then
                Curvature.Unknown
            else
                Curvature.Expected

        at model 0 (Points.sum design curvature position)

    /// The state after this one.
    let next (model: Model) (state: FitState) (halvings: int) (point: Point) : FitState =
        let next = at model (state.iteration + 1) point

        { next with
            previous = state.coefficients
            logLikelihoodChange =
                if Double.IsFinite state.point.Value then
                    abs (point.Value - state.point.Value)
                else
                    infinity
            halvings = halvings
        }

    /// A state's point. One that came from another model is evaluated again, at its coefficients.
    let pointOf (model: Model) (state: FitState) : Point =
        if obj.ReferenceEquals(state.design, model.Basis.Design) then
            state.point
        else
            Models.checkCoefficients model "The state" state.coefficients
            |> Units.toWorking model
            |> Points.sum model.Basis.Design Curvature.Unknown
