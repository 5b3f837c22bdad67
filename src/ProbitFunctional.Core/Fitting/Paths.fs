/// What a finished fit remembers of its run, in little memory however long the run was.
module internal ProbitFunctional.Paths

open System.Numerics

/// The first 256 iterations, and 128 in each doubling after them.
let isKept (state: FitState) : bool =
    state.iteration < 256
    || state.iteration % (1 <<< (BitOperations.Log2(uint32 state.iteration) - 7)) = 0

/// The same numbers without the p × p matrices, for a plot.
let lighten (state: FitState) : FitState =
    { state with
        evaluation =
            { Evaluations.withInformation Curvature.None Informations.none state.evaluation with
                Step = Lazy<float[] option>(Option<float[]>.None)
                Expected = Lazy<Information> Informations.none
            }
    }
