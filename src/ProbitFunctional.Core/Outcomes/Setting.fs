namespace ProbitFunctional

open System
open System.Collections.Generic
open System.Threading

/// How a message names a setting: by the library's member, unless a front end has words of its own for its users.
/// Call it as the message is made, never for a static field, which would keep the first caller's words.
[<AbstractClass; Sealed>]
type internal Setting =
    static let words = AsyncLocal<IReadOnlyDictionary<string, string> | null>()

    static let tryWord (memberName: string) : string option =
        match words.Value with
        | null -> None
        | known ->
            match known.TryGetValue memberName with
            | true, word -> Some word
            | _ -> None

    /// "ReadOptions.Encoding", or the front end's word for it.
    static member Name(memberName: string) : string =
        defaultArg (tryWord memberName) memberName

    /// The setting with the value to give it.
    static member Name(memberName: string, value: string) : string =
        match tryWord memberName with
        | Some word -> word + " " + value
        | None -> memberName + " set to " + value

    /// Runs the work with a front end's word for each member. Threads and tasks that the work starts use them too.
    static member WithWords(own: IReadOnlyDictionary<string, string>, work: Func<'T>) : 'T =
        let before = words.Value
        words.Value <- own

        try
            work.Invoke()
        finally
            words.Value <- before
