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

    /// The Wald statistic.
    member this.Z: float = this.z

    /// The two-sided p-value, with full relative accuracy in the far tail.
    member this.P: float = SpecialFunctions.Erfc(abs this.z / Constants.Sqrt2)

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

    let coefficient (level: float) (name: string) (estimate: float) (stdError: float) : Coefficient =
        let reach = critical level * stdError

        {
            name = name
            estimate = estimate
            stdError = stdError
            z = estimate / stdError
            lower = estimate - reach
            upper = estimate + reach
            warning = null
        }

    /// exp(coefficient), with the same test and the delta method's standard error.
    let exponentiate (coefficient: Coefficient) : Coefficient =
        { coefficient with
            estimate = exp coefficient.estimate
            stdError = exp coefficient.estimate * coefficient.stdError
            lower = exp coefficient.lower
            upper = exp coefficient.upper
        }
