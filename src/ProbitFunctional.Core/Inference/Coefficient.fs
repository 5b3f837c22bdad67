namespace ProbitFunctional

open System.Text.Json.Serialization
open MathNet.Numerics

/// An estimate with its Wald test and interval. Every number is NaN for an aliased column.
[<JsonConverter(typeof<ValueJsonConverter<Coefficient>>)>]
type Coefficient =
    internal
        {
            name: string
            estimate: float
            stdError: float
            z: float
            p: float
            lower: float
            upper: float
            warning: Warning | null
        }

    /// The column's name.
    member this.Name: string = this.name

    /// The estimate.
    member this.Estimate: float = this.estimate

    /// Its standard error.
    member this.StdError: float = this.stdError

    /// The Wald statistic: a t statistic where the errors rest on an estimated dispersion.
    member this.Z: float = this.z

    /// The two-sided p-value, with full relative accuracy in the far tail.
    member this.P: float = this.p

    /// The lower end of the confidence interval.
    member this.Lower: float = this.lower

    /// The upper end of the confidence interval.
    member this.Upper: float = this.upper

    /// Null, unless an effect, a margin or a dose has no value or needs care. It then says why.
    member this.Warning: Warning | null = this.warning

    /// With this warning, unless it has one already.
    member internal this.OrWarning(warning: Warning | null) : Coefficient =
        match this.warning with
        | null -> { this with warning = warning }
        | _ -> this

    member internal this.WithInterval(lower: float, upper: float) : Coefficient =
        { this with
            lower = lower
            upper = upper
        }

    override this.ToString() : string =
        Text.printable this.name
        + ": "
        + Text.digits 6 this.estimate
        + " (standard error "
        + Text.digits 4 this.stdError
        + ")"

module internal Wald =
    /// How many standard errors an interval of this level reaches to each side.
    let critical (level: float) : float =
        Constants.Sqrt2 * SpecialFunctions.ErfInv level

    /// The two-sided p-value of a t statistic; of a z statistic for infinite degrees of freedom.
    let pValue (freedom: float) (t: float) : float =
        if System.Double.IsNaN t || not (freedom > 0.0) then
            nan
        elif freedom > 1e9 then
            SpecialFunctions.Erfc(abs t / Constants.Sqrt2)
        else
            SpecialFunctions.BetaRegularized(freedom / 2.0, 0.5, freedom / (freedom + t * t))

    /// The same for Student's t.
    let criticalWith (freedom: float) (level: float) : float =
        if freedom > 1e9 then
            critical level
        elif freedom > 0.0 then
            let excess (logT: float) =
                pValue freedom (exp logT) - (1.0 - level)

            let halve (low: float, high: float) (_: int) =
                let middle = 0.5 * (low + high)
                if excess middle > 0.0 then middle, high else low, middle

            exp (fst (Seq.fold halve (log (critical level), 300.0) (seq { 1..60 })))
        else
            nan

    /// With these degrees of freedom, and the critical value that they give.
    let coefficientWith
        (freedom: float)
        (critical: float)
        (name: string)
        (estimate: float)
        (stdError: float)
        : Coefficient =
        let reach = critical * stdError

        {
            name = name
            estimate = estimate
            stdError = stdError
            z = estimate / stdError
            p = pValue freedom (estimate / stdError)
            lower = estimate - reach
            upper = estimate + reach
            warning = null
        }

    let coefficient (level: float) (name: string) (estimate: float) (stdError: float) : Coefficient =
        coefficientWith infinity (critical level) name estimate stdError

    /// exp(coefficient), with the same test and the delta method's standard error.
    let exponentiate (coefficient: Coefficient) : Coefficient =
        { coefficient with
            estimate = exp coefficient.estimate
            stdError = exp coefficient.estimate * coefficient.stdError
            lower = exp coefficient.lower
            upper = exp coefficient.upper
        }
