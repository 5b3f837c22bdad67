namespace ProbitFunctional

open System
open System.Threading
open ProbitFunctional.Kernels

/// A value that is computed at first use. Unlike Lazy it remembers no failure, so a cancelled run spoils no later one.
/// Threads that race compute the same value.
[<Sealed>]
type internal Once<'T>() =
    let mutable known: 'T option = None

    member _.Get(compute: unit -> 'T) : 'T =
        match Volatile.Read &known with
        | Some value -> value
        | None ->
            let value = compute ()
            Volatile.Write(&known, Some value)
            value

/// What the machine offers. No result depends on it, but for the point at which a limit refuses.
module internal Resources =
    let processors () : int = Environment.ProcessorCount

    /// The bytes that one table, design or run may keep in memory.
    let memoryBudget () : int64 = SpillFile.MemoryBudget

    /// Array.init on at most so many threads. If entries fail, the first one's exception is thrown as it is.
    let parallelInit (threads: int) (count: int) (entry: int -> 'T) : 'T[] =
        let entries = Array.zeroCreate count
        Workers.Run(count, threads, fun k -> entries[k] <- entry k)
        entries
