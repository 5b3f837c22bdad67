namespace ProbitFunctional

open System.Text.Json.Serialization

/// The type II test of one term: of all its coefficients together, given every term that does not contain it.
[<JsonConverter(typeof<ValueJsonConverter<TermTest>>)>]
type TermTest =
    internal
        {
            name: string
            statistic: float
            degreesOfFreedom: int
            p: float
        }

    /// The term, as the formula writes it.
    member this.Name: string = this.name

    /// The likelihood ratio, over the dispersion if there is one; Wald's statistic if the fit has robust errors.
    member this.Statistic: float = this.statistic

    /// The number of coefficients that the term adds. It is zero if the other terms span it.
    member this.DegreesOfFreedom: int = this.degreesOfFreedom

    /// From the chi-squared distribution, or from F where the dispersion was estimated.
    member this.P: float = this.p

    override this.ToString() : string =
        $"{Text.printable this.name}: {Text.digits 5 this.statistic} on {this.degreesOfFreedom} degrees of freedom, p = {Text.digits 3 this.p}"
