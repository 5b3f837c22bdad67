namespace ProbitFunctional

open System

/// One round's draws. Each chain's array holds one coefficient's draws after another's.
[<NoEquality; NoComparison>]
type internal DrawBlock =
    {
        first: int
        length: int
        values: float[][]
    }

/// The draws that a run has kept, newest first. Adding to it copies nothing, and leaves earlier views as they were.
type internal History = DrawBlock list

module internal History =
    /// Of all chains together. The diagnostics of one coefficient take some 100 bytes for each.
    [<Literal>]
    let MostDraws = 4_000_000L

    /// Chains × draws × coefficients: 400 MB.
    [<Literal>]
    let MostValues = 50_000_000L

    /// The most draws that each chain may keep. It is lower where the budget, in bytes, is under 400 MB.
    let capacity (budget: int64) (chains: int) (p: int) : int =
        let draws =
            min (min MostDraws (budget / 80L)) (min MostValues (budget / 8L) / int64 p)

        int (draws / int64 chains)

    let count (history: History) : int =
        match history with
        | [] -> 0
        | newest :: _ -> newest.first + newest.length

    let add (states: ChainState[][]) (history: History) : History =
        let length = states[0].Length

        let transpose (chain: ChainState[]) =
            let values = GC.AllocateUninitializedArray<float>(length * chain[0].position.Length)

            for i in 0 .. length - 1 do
                let position = Positions.view chain[i].Position

                for j in 0 .. position.Length - 1 do
                    values[j * length + i] <- position[j]

            values

        if length = 0 then
            history
        else
            {
                first = count history
                length = length
                values = Array.map transpose states
            }
            :: history

    /// The first so many draws of one coefficient, from each of these chains in turn.
    let gather (chains: int[]) (length: int) (coefficient: int) (history: History) : float[] =
        let draws = GC.AllocateUninitializedArray<float>(chains.Length * length)

        for block in history do
            if block.first < length then
                for k in 0 .. chains.Length - 1 do
                    let taken = min block.length (length - block.first)

                    Array.blit
                        block.values[chains[k]]
                        (coefficient * block.length)
                        draws
                        (k * length + block.first)
                        taken

        draws

    /// One draw, from the blocks in the order of their making.
    let position (p: int) (chain: int) (draw: int) (oldestFirst: DrawBlock[]) : float[] =
        let rec search low high =
            let middle = (low + high + 1) / 2

            if low = high then
                oldestFirst[low]
            elif oldestFirst[middle].first <= draw then
                search middle high
            else
                search low (middle - 1)

        let block = search 0 (oldestFirst.Length - 1)
        Vectors.init p (fun j -> block.values[chain][j * block.length + draw - block.first])
