namespace ProbitFunctional

open System

/// Which information an evaluation has, or is asked for.
type internal Curvature =
    | None = 0
    | Expected = 1
    | Observed = 2
    /// That of an earlier point or of a subsample, or one learnt from the steps.
    | Estimated = 3

/// An objective and its derivatives at a point.
[<NoEquality; NoComparison>]
type internal Evaluation =
    {
        Position: float[]
        /// With any penalty or prior, and less a constant. It is not finite outside the parameters' domain.
        Value: float
        /// The likelihood's own part of the value.
        LogLikelihood: float
        /// The gradient of the value.
        Score: float[]
        /// The sum of the sizes of the score's terms, which bounds its rounding error.
        ScoreSizes: float
        /// The rounding error of the value.
        Rounding: float
        /// The value over this is on the scale of a log-likelihood: 1, or else a rough dispersion.
        Scale: float
        Curvature: Curvature
        Information: Information
        /// Information.Solve Score: the full step from here.
        Step: Lazy<float[] option>
        /// The expected information here. It takes a pass, unless this evaluation's pass summed it.
        Expected: Lazy<Information>
    }

/// What is climbed: a likelihood, with any penalty, prior or constraint.
[<NoEquality; NoComparison>]
type internal Objective =
    {
        /// At a point, or at the nearest one within the parameters' bounds, with the information asked for.
        Evaluate: Curvature -> float[] -> Evaluation
        /// The value alone, at each of many points.
        Values: float[][] -> float[]
        /// The most that a unit of each parameter changes a predictor, where a change of 1 is large.
        Extents: float[]
        /// The diagonal that Levenberg's damping adds a multiple of.
        Damping: float[]
        /// Puts the objective's constraints on an information that it did not make itself.
        Constrain: Information -> Information
        /// A safe point to go back to from one that has no step.
        Fallback: unit -> float[] option
        /// Whether it is known to have one maximum at most.
        IsConcave: bool
        /// Whether the information leaves out a penalty's own curvature.
        IsPenalised: bool
    }

module internal Evaluations =
    let withInformation (curvature: Curvature) (information: Information) (here: Evaluation) : Evaluation =
        { here with
            Curvature = curvature
            Information = information
            Step = lazy (information.Solve here.Score)
        }

    /// Newton's decrement: the length of the full step in standard errors. No parameter moves by more of its own.
    let decrement (here: Evaluation) : float =
        match here.Step.Value with
        | Some step when Double.IsFinite here.Value -> sqrt (abs (Vectors.dot step here.Score) / here.Scale)
        | _ -> infinity

    /// The most that the full step changes any term of a predictor, or that term's relative change if it is less.
    /// Where the objective is flat the decrement is tiny, and only this shows that the fit still moves.
    let predictorChange (objective: Objective) (here: Evaluation) : float =
        match here.Step.Value with
        | Some step ->
            Vectors.largest step.Length (fun j ->
                abs step[j] / Math.Max(1.0 / objective.Extents[j], abs here.Position[j]))
        | None -> infinity

    /// How many standard errors a point is from this one, by this one's information.
    let distanceTo (point: float[]) (here: Evaluation) : float =
        let change = Vectors.subtract point here.Position

        sqrt (
            abs (Vectors.dot change (Vectors.times here.Information.Matrix.Value change))
            / here.Scale
        )

module internal Objectives =
    /// The same objective, where the products of the parameters with these normals stay as they start.
    let holding (normals: float[][]) (objective: Objective) : Objective =
        let constrain = Informations.holding normals

        let evaluate (curvature: Curvature) (position: float[]) =
            let free = objective.Evaluate curvature position

            { Evaluations.withInformation free.Curvature (constrain free.Information) free with
                Expected = lazy (constrain free.Expected.Value)
            }

        { objective with
            Evaluate = evaluate
            Constrain = constrain
            Fallback = fun () -> None
        }
