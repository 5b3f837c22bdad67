/// What a finished fit remembers of its run, in little memory however long the run was.
module internal ProbitFunctional.Paths

open System.Numerics

/// The first 256 iterations, and 128 in each doubling after them.
let isKept (state: FitState) : bool =
    state.iteration < 256
    || state.iteration % (1 <<< (BitOperations.Log2(uint32 state.iteration) - 7)) = 0

/// The same numbers without the p × p matrices.
let lighten (state: FitState) : FitState =
    let point = state.point

    { state with
        point =
            { point with
                Pass = Kernels.Pass(point.Pass.LogLikelihood, point.Pass.SlopeSizes, point.Pass.Score, [||])
                Curvature = Curvature.Unknown
                Matrix = [||]
                Factor = None
                Step = None
                Expected = Points.expectedAt state.design point.Position
            }
    }
