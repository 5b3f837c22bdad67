namespace ProbitFunctional

open System
open System.Collections.Immutable
open System.Text.Json.Serialization
open MathNet.Numerics.LinearAlgebra

/// A finished fit. Its text is the coefficient table.
[<ReferenceEquality; JsonConverter(typeof<ResultJsonConverter<Fit>>)>]
type Fit =
    internal
        {
            model: Model
            state: FitState
            path: FitState[]
            rule: StopRule<FitState>
            ending: Ending
            verdict: Verdict
            warnings: Warning[]
            errors: StandardErrors
            level: float
            coefficients: Coefficient[]
            root: Lazy<float[][]>
            dispersion: float
            /// Of the t distribution that tests and intervals use; infinite for the normal.
            freedom: float
            critical: float
            intervals: Intervals
            tests: TermTest[] | null
            /// The values of a pass for the model that fits every row, and for the null model, with this fit's shapes.
            saturatedValue: Lazy<float>
            nullValue: Lazy<float>
        }

    /// The model that was fitted.
    member this.Model: Model = this.model

    /// Whether the numbers are the maximum.
    member this.Status: Status = this.verdict.Status

    /// The status in words, with its cause and what to try.
    member this.Message: string = this.verdict.Message

    /// The stop rule that ended the run.
    member this.StoppedBy: string = this.ending.Rule

    /// The last state of the run.
    member this.State: FitState = this.state

    /// The run's states for a plot, the last one included. A long run is thinned.
    member internal this.Path: FitState[] = this.path

    member internal this.Rule: StopRule<FitState> = this.rule

    /// The number of steps taken.
    member this.Iterations: int = this.state.Iteration

    /// What the reader should know about the data and the fit.
    member this.Warnings: ImmutableArray<Warning> = Vectors.freeze this.warnings

    /// One for each of the model's names.
    member this.Coefficients: ImmutableArray<Coefficient> =
        Vectors.freeze this.coefficients

    /// exp(coefficient), where that is an odds ratio, a rate ratio or a ratio of means; otherwise empty. Cutpoints and
    /// θ have none.
    member this.Ratios: ImmutableArray<Coefficient> =
        let layout = Centring.layout this.model.Design

        Vectors.freeze
            [|
                for j, coefficient in Array.indexed this.coefficients do
                    if not (isNull this.model.Design.Family.RatioName) && layout.ColumnOf j >= 0 then
                        Wald.exponentiate coefficient
            |]

    /// If the data are separated, the direction in which the coefficients go to infinity; otherwise empty.
    member this.SeparatingDirection: ImmutableArray<float> =
        Vectors.freeze (this.verdict.Separation |> Option.map _.Direction |> Option.defaultValue [||])

    /// How the standard errors were found.
    member this.StandardErrors: StandardErrors = this.errors

    /// The level of the confidence intervals.
    member this.Level: float = this.level

    /// Whether the estimates are those of Firth's method.
    member this.IsFirth: bool = this.state.isPenalised

    /// The number of coefficients that are not aliased.
    member this.Rank: int = this.model.Basis.Design.Parameters

    /// How the intervals and p-values of the coefficients were found.
    member this.Intervals: Intervals = this.intervals

    /// Pearson's statistic over the residual degrees of freedom, for a family that has a dispersion; otherwise 1.
    member this.Dispersion: float = this.dispersion

    /// Those of the t intervals; infinite for z.
    member internal this.DegreesOfFreedom: float = this.freedom

    /// The tests of the terms, if the command has put them here to be shown with the fit.
    member internal this.KnownTests: TermTest[] | null = this.tests

    member internal this.WithTests(tests: TermTest[]) : Fit = { this with tests = tests }

    member internal this.WithWarning(warning: Warning) : Fit =
        { this with
            warnings = Array.append this.warnings [| warning |]
        }

    /// How many standard errors a Wald interval reaches to each side.
    member internal this.Critical: float = this.critical

    /// A function of the coefficients, with this fit's kind of Wald test and interval.
    member internal this.Infer(name: string, estimate: float, stdError: float) : Coefficient =
        Wald.coefficientWith this.freedom this.critical name estimate stdError

    /// The text of a table of such functions.
    member internal this.Table(title: string, rows: Coefficient[]) : string[] =
        FitTable.coefficients (if Double.IsFinite this.freedom then "t" else "z") title this.level rows

    /// The log-likelihood at the estimates, without any penalty, and at the dispersion's own maximum. It is NaN where
    /// there is no true one: for a quasi-likelihood, the Tweedie family and sampling weights.
    member this.LogLikelihood: float =
        let design = this.model.Design

        if design.Family.HasLikelihood && not (Rows.hasSamplingWeights design) then
            let struct (value, _) =
                design.Family.LogLikelihood(this.state.evaluation.LogLikelihood, design.Totals)

            value
        else
            nan

    /// Sampling weights are scaled to a mean of 1.
    member private this.DevianceAt(value: float) : float =
        max 0.0 (2.0 * (this.saturatedValue.Value - value))
        * (this.model.Observations / this.model.Design.Totals.Observations)

    /// Twice the log-likelihood that is lost against a model that fits every row, with a dispersion of 1.
    member this.Deviance: float = this.DevianceAt this.state.evaluation.LogLikelihood

    /// The deviance with only the intercept, if there is one, and the offset.
    member this.NullDeviance: float = this.DevianceAt this.nullValue.Value

    member private this.Unknowns: float =
        float this.Rank + (if this.model.Design.Family.HasDispersion then 1.0 else 0.0)

    /// Akaike's information criterion. θ and a dispersion count as parameters.
    member this.Aic: float = 2.0 * this.Unknowns - 2.0 * this.LogLikelihood

    /// The Bayesian information criterion.
    member this.Bic: float =
        log this.model.Observations * this.Unknowns - 2.0 * this.LogLikelihood

    /// McFadden's R²: 1 − log-likelihood / that of the null model. It is NaN unless the likelihood is a probability.
    member this.McFaddenR2: float =
        let design = this.model.Design

        if design.Family.IsDiscrete then
            1.0
            - this.LogLikelihood
              / (NullModel.value design this.model.nullModel + design.Totals.Constant)
        else
            nan

    /// The rows of F, with covariance = F′F in the user's units. It is zero in aliased columns. The variance of a·β
    /// is ‖Fa‖², which keeps the digits that a′Va loses.
    member internal this.CovarianceRoot: float[][] = this.root.Value

    /// The covariance of the estimates, as a new matrix. An aliased column's entries are NaN.
    member this.Covariance() : Matrix<float> =
        let columns = Array.transpose this.root.Value

        let entry (j: int) (k: int) =
            if Double.IsNaN(this.coefficients[j].StdError + this.coefficients[k].StdError) then
                nan
            else
                Vectors.dot columns[j] columns[k]

        Double.DenseMatrix.Create(columns.Length, columns.Length, entry)

    member private this.Each(value: RowValue) : ImmutableArray<float> =
        Vectors.freeze (Rows.each this.model.Basis.Design value this.state.evaluation.Position)

    member private this.Residuals(value: RowValue) : ImmutableArray<float> =
        let scale = sqrt (this.model.Observations / this.model.Design.Totals.Observations)
        ImmutableArray.CreateRange(this.Each value, Func<float, float>((*) scale))

    /// The mean of each row in use: a probability for one trial, or an expected count or amount. For a response with
    /// levels, it is the probability of the row's own level.
    member this.FittedValues() : ImmutableArray<float> = this.Each RowValue.Fitted

    /// One for each row in use. With weights too, their squares sum to the deviance.
    member this.DevianceResiduals() : ImmutableArray<float> =
        this.Residuals RowValue.DevianceResidual

    /// One for each row in use. With weights too, their squares sum to Pearson's statistic.
    member this.PearsonResiduals() : ImmutableArray<float> = this.Residuals RowValue.PearsonResidual

    /// The table without the warnings, for a caller that shows those elsewhere.
    member internal this.Summary: string =
        let measures (all: (string * float) list) =
            match all |> List.filter (snd >> Double.IsNaN >> not) with
            | [] -> []
            | known ->
                [
                    String.Join(", ", known |> List.map (fun (name, value) -> name + " " + Text.measure value))
                ]

        let lines =
            [|
                yield! FitTable.heading this.model this.IsFirth
                ""
                yield! this.Table("Estimate", this.coefficients)
                ""
                FitTable.errors this.errors
                + (if this.intervals = Intervals.Profile then
                       "; intervals and p from the profile likelihood"
                   else
                       "")
                yield!
                    measures
                        [
                            "Log-likelihood", this.LogLikelihood
                            "AIC", this.Aic
                            "BIC", this.Bic
                            "McFadden's R2", this.McFaddenR2
                        ]
                yield!
                    measures
                        [
                            "Deviance", this.Deviance
                            "null deviance", this.NullDeviance
                            "dispersion",
                            (if this.model.Design.Family.HasDispersion then
                                 this.dispersion
                             else
                                 nan)
                        ]
                this.Message
            |]

        String.Join(Environment.NewLine, lines)

    override this.ToString() : string =
        this.warnings
        |> Array.fold (fun text warning -> text + Environment.NewLine + "Warning: " + warning.Message) this.Summary

/// A fit that cannot be trusted: it did not converge, or the data are separated.
type FitException internal (fit: Fit) =
    inherit InvalidOperationException(fit.Message)

    /// The result, marked with its status.
    member _.Fit: Fit = fit
