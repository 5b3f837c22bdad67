namespace ProbitFunctional

open System
open System.Collections.Immutable
open System.Text.Json.Serialization
open MathNet.Numerics.LinearAlgebra
open ProbitFunctional.Kernels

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
            root: float[][]
            nullValue: float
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

    /// Odds ratios for a logit model and rate ratios for a Poisson one; empty for the others.
    member this.Ratios: ImmutableArray<Coefficient> =
        Vectors.freeze (
            if Points.isCanonical this.model.Design then
                Array.map Wald.exponentiate this.coefficients
            else
                [||]
        )

    /// If the data are separated, the direction in which the coefficients go to infinity; otherwise empty.
    member this.SeparatingDirection: ImmutableArray<float> =
        Vectors.freeze (this.verdict.Separation |> Option.map _.Direction |> Option.defaultValue [||])

    /// How the standard errors were found.
    member this.StandardErrors: StandardErrors = this.errors

    /// The level of the confidence intervals.
    member this.Level: float = this.level

    /// Whether the estimates are those of Firth's method.
    member this.IsFirth: bool = this.state.point.Curvature = Curvature.Penalised

    /// The number of coefficients that are not aliased.
    member this.Rank: int = this.model.Basis.Design.Columns

    /// The log-likelihood at the estimates, without any penalty.
    member this.LogLikelihood: float =
        this.state.point.Pass.LogLikelihood + this.model.Design.Totals.Constant

    member private this.DevianceAt(value: float) : float =
        max 0.0 (2.0 * (this.model.Design.Totals.SaturatedPass - value))

    /// Twice the log-likelihood that is lost against a model that fits every row.
    member this.Deviance: float = this.DevianceAt this.state.point.Pass.LogLikelihood

    /// The deviance with only the intercept, if there is one, and the offset.
    member this.NullDeviance: float = this.DevianceAt this.nullValue

    /// Akaike's information criterion.
    member this.Aic: float = 2.0 * float this.Rank - 2.0 * this.LogLikelihood

    /// The Bayesian information criterion.
    member this.Bic: float =
        log this.model.Observations * float this.Rank - 2.0 * this.LogLikelihood

    /// McFadden's R²: 1 − log-likelihood / that of the null model.
    member this.McFaddenR2: float =
        1.0 - this.LogLikelihood / (this.nullValue + this.model.Design.Totals.Constant)

    /// The rows of F, with covariance = F′F in the user's units. It is zero in aliased columns. The variance of a·β
    /// is ‖Fa‖², which keeps the digits that a′Va loses.
    member internal this.CovarianceRoot: float[][] = this.root

    /// The covariance of the estimates, as a new matrix. An aliased column's entries are NaN.
    member this.Covariance() : Matrix<float> =
        let isAliased = this.model.Basis.IsAliased
        let columns = Array.transpose this.root

        let entry (j: int) (k: int) =
            if isAliased[j] || isAliased[k] then
                nan
            else
                Vectors.dot columns[j] columns[k]

        Double.DenseMatrix.Create(columns.Length, columns.Length, entry)

    /// The mean of each row in use: a probability for one trial, or an expected count.
    member this.FittedValues() : ImmutableArray<float> =
        let values =
            RowValues.Predictors(this.model.Basis.Design, this.state.point.Position)

        Means.At(this.model.Design.Family, ReadOnlySpan values, Span values, Span.Empty, Span.Empty)
        Vectors.freeze values

    /// One for each row in use. With weights too, their squares sum to the deviance.
    member this.DevianceResiduals() : ImmutableArray<float> =
        Vectors.freeze (RowValues.DevianceResiduals(this.model.Basis.Design, this.state.point.Position))

    /// One for each row in use. With weights too, their squares sum to Pearson's statistic.
    member this.PearsonResiduals() : ImmutableArray<float> =
        Vectors.freeze (RowValues.PearsonResiduals(this.model.Basis.Design, this.state.point.Position))

    /// The table without the warnings, for a caller that shows those elsewhere.
    member internal this.Summary: string =
        let measure (name: string) (value: float) = name + " " + Text.decimals 3 value

        let lines =
            [|
                yield! FitTable.heading this.model this.IsFirth
                ""
                yield! FitTable.coefficients "Estimate" this.level this.coefficients
                ""
                FitTable.errors this.errors
                String.Join(
                    ", ",
                    measure "Log-likelihood" this.LogLikelihood,
                    measure "AIC" this.Aic,
                    measure "BIC" this.Bic,
                    measure "McFadden's R2" this.McFaddenR2
                )
                String.Join(", ", measure "Deviance" this.Deviance, measure "null deviance" this.NullDeviance)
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
