/// Splitting, folding and rank-normalising, as in Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021),
/// "Rank-normalization, folding, and localization". One sort serves them all, and the quantiles too.
module internal ProbitFunctional.Ranks

open System
open MathNet.Numerics.Distributions

/// Draws in ascending order, each with its place among the chains laid end to end.
type Ordered = { sorted: float[]; places: int[] }

let order (draws: float[]) : Ordered =
    let sorted = GC.AllocateUninitializedArray<float> draws.Length
    let places = Series.sortInto sorted draws
    { sorted = sorted; places = places }

/// Each chain's two halves, of draws laid end to end. The middle draw of an odd length is in neither.
let split (length: int) (draws: float[]) : float[][] =
    let half = length / 2

    Array.init (2 * (draws.Length / length)) (fun k -> Array.sub draws (k / 2 * length + k % 2 * (length - half)) half)

/// The distances from the median, in order: a merge of the draws below it with those above.
let fold (ordered: Ordered) : Ordered =
    let sorted = ordered.sorted
    let median = Series.quantile 0.5 sorted
    let distances = GC.AllocateUninitializedArray<float> sorted.Length
    let places = GC.AllocateUninitializedArray<int> sorted.Length
    let mutable above = sorted.Length / 2
    let mutable below = above - 1

    for k in 0 .. sorted.Length - 1 do
        let down = if below >= 0 then median - sorted[below] else infinity

        let up =
            if above < sorted.Length then
                sorted[above] - median
            else
                infinity

        if down < up || above = sorted.Length then
            distances[k] <- down
            places[k] <- ordered.places[below]
            below <- below - 1
        else
            distances[k] <- up
            places[k] <- ordered.places[above]
            above <- above + 1

    { sorted = distances; places = places }

/// Blom's normal scores for the lower half of the ranks 1, 1½, 2 … among the draws that `split` keeps. Every
/// quantity of one run shares them.
let normalScores (chains: int) (length: int) : float[] =
    let count = chains * (length - length % 2)
    Array.init count (fun k -> Normal.InvCDF(0.0, 1.0, (1.0 + 0.5 * float k - 0.375) / (float count + 0.25)))

let private withoutMiddles (length: int) (ordered: Ordered) : Ordered =
    if length % 2 = 0 then
        ordered
    else
        let kept =
            [|
                for k in 0 .. ordered.places.Length - 1 do
                    if ordered.places[k] % length <> length / 2 then
                        k
            |]

        {
            sorted = kept |> Array.map (fun k -> ordered.sorted[k])
            places = kept |> Array.map (fun k -> ordered.places[k])
        }

/// The split chains, with the normal score of its rank for each draw. Ties share their mean rank.
let normalise (scores: float[]) (length: int) (ordered: Ordered) : float[][] =
    let { sorted = sorted; places = places } = withoutMiddles length ordered
    let normalised = GC.AllocateUninitializedArray<float> ordered.sorted.Length
    let mutable first = 0

    for last in 0 .. sorted.Length - 1 do
        if last = sorted.Length - 1 || sorted[last + 1] <> sorted[last] then
            let rank = first + last

            let score =
                if rank < scores.Length then
                    scores[rank]
                else
                    -scores[2 * scores.Length - 2 - rank]

            for k in first..last do
                normalised[places[k]] <- score

            first <- last + 1

    split length normalised
