namespace ProbitFunctional

open System
open System.Text.Json.Serialization

/// Data, a formula or a saved model that cannot be used. The message says what was found, where, and what to do.
type BadInputException(message: string, cause: exn | null) =
    inherit ArgumentException(message, cause)
    new(message: string) = BadInputException(message, null)

/// Whether a result can be trusted.
type Status =
    /// The run ended short of the maximum, or the chains have not mixed.
    | NotConverged = 0
    /// The numbers are the maximum, or the chains pass their diagnostics.
    | Converged = 1
    /// The likelihood has no maximum: some estimates are infinite.
    | Separated = 2

/// Something that the reader of a result should know.
[<JsonConverter(typeof<ValueJsonConverter<Warning>>)>]
type Warning =
    internal
        {
            code: string
            message: string
        }

    /// A short name that stays the same from release to release, such as "aliased".
    member this.Code: string = this.code

    /// What was found, and what to do about it.
    member this.Message: string = this.message

    static member internal Create(code: string, message: string) : Warning = { code = code; message = message }

    override this.ToString() : string = this.message
