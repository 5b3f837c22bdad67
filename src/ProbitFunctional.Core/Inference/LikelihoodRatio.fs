namespace ProbitFunctional

open System
open System.Text.Json.Serialization

/// A test of a model against a larger one that contains it.
[<JsonConverter(typeof<ValueJsonConverter<LikelihoodRatio>>)>]
type LikelihoodRatio =
    internal
        {
            statistic: float
            degreesOfFreedom: int
        }

    /// Twice the gain in log-likelihood.
    member this.Statistic: float = this.statistic

    /// The number of coefficients that the larger model adds.
    member this.DegreesOfFreedom: int = this.degreesOfFreedom

    /// The upper tail of the chi-squared distribution.
    member this.P: float =
        MathNet.Numerics.SpecialFunctions.GammaUpperRegularized(float this.degreesOfFreedom / 2.0, this.statistic / 2.0)

    override this.ToString() : string =
        $"Likelihood ratio {Text.digits 5 this.statistic} on {this.degreesOfFreedom} degrees of freedom, p = {Text.digits 3 this.P}"

module internal LikelihoodRatios =
    let private areAlike (a: FamilyKernel) (b: FamilyKernel) : bool =
        a.Description = b.Description && (not a.IsUsers || a = b)

    /// Names do not show nesting: a number is nested in its own factor. So one predictor of the smaller model, with
    /// coefficients of no special relation, is regressed on the larger.
    let private isNested (smaller: Design) (larger: Design) : bool =
        let coefficients =
            Vectors.init smaller.Columns (fun j -> (1.5 + sin (float (j + 1))) / smaller.Totals.Extents[j])

        let target = Rows.each smaller RowValue.Predictor coefficients

        let residual (position: float[]) =
            Vectors.subtract target (Rows.each larger RowValue.Predictor position)

        match Cholesky.TryFactor(Rows.gram larger, larger.Columns, 0.0) with
        | null -> false
        | gram ->
            let refine (position: float[]) =
                Vectors.addScaled 1.0 (gram.Solve(Rows.transposed larger (residual position))) position

            Vectors.norm (residual (refine (refine (Array.zeroCreate larger.Columns))))
            <= 1e-7 * Vectors.norm target

    /// The fits may come in either order.
    let test (first: Fit) (second: Fit) : LikelihoodRatio =
        let smaller, larger =
            if first.Rank <= second.Rank then
                first, second
            else
                second, first

        let refuse (cause: string) =
            raise (BadInputException("These fits cannot be compared by their likelihood ratio: " + cause))

        if first.Status <> Status.Converged || second.Status <> Status.Converged then
            refuse "one has not converged."
        elif first.IsFirth || second.IsFirth then
            refuse "Firth's estimates do not maximise the likelihood."
        elif not (areAlike first.Model.Design.Family second.Model.Design.Family) then
            refuse "their families differ."
        elif Double.IsNaN(first.LogLikelihood + second.LogLikelihood) then
            refuse
                "a quasi-likelihood, the Tweedie family and sampling weights give no true likelihood. Use the larger fit's tests of its terms."
        elif not (Rows.haveSameResponses first.Model.Design second.Model.Design) then
            refuse
                $"their responses or weights differ ({first.Model.Rows} and {second.Model.Rows} rows). Fit both to the rows that are complete for the larger model."
        elif
            smaller.Rank = larger.Rank
            || not (isNested smaller.Model.Basis.Design larger.Model.Basis.Design)
        then
            refuse "neither model is a special case of the other. Compare them by AIC or BIC."
        else
            {
                statistic = max 0.0 (2.0 * (larger.LogLikelihood - smaller.LogLikelihood))
                degreesOfFreedom = larger.Rank - smaller.Rank
            }
