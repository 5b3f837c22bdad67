namespace ProbitFunctional

open System

// These attributes declare the values that an argument may take. The analyzer holds constants to them.

/// A finite number above zero.
[<Sealed; AttributeUsage(AttributeTargets.Parameter ||| AttributeTargets.Property)>]
type PositiveAttribute() =
    inherit Attribute()

/// A whole number that is not below a minimum.
[<Sealed; AttributeUsage(AttributeTargets.Parameter ||| AttributeTargets.Property)>]
type AtLeastAttribute(minimum: int) =
    inherit Attribute()

    /// The least value allowed.
    member _.Minimum: int = minimum

/// A number strictly between 0 and 1.
[<Sealed; AttributeUsage(AttributeTargets.Parameter ||| AttributeTargets.Property)>]
type ProbabilityAttribute() =
    inherit Attribute()

/// The run-time check for each of those attributes. Each returns the value that it passed.
module internal Require =
    let private refuse (name: string) (value: obj | null) (range: string) : 'T =
        raise (ArgumentOutOfRangeException(name, value, name + " must be " + range + "."))

    let positive (name: string) (value: float) : float =
        if value > 0.0 && Double.IsFinite value then
            value
        else
            refuse name (box value) "a finite number above zero"

    let atLeast (minimum: int) (name: string) (value: int) : int =
        if value >= minimum then
            value
        else
            refuse name (box value) ("at least " + string<int> minimum)

    let probability (name: string) (value: float) : float =
        if value > 0.0 && value < 1.0 then
            value
        else
            refuse name (box value) "between 0 and 1, such as 0.95"
