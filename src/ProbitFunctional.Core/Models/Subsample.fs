/// A share of a large design's rows, which tells nearly as much about the whole for much less work.
module internal ProbitFunctional.Subsample

open ProbitFunctional.Kernels

/// Evenly spaced tiles with about a sixteenth of the rows, at least 8,192 and 50 for each coefficient. None if that
/// would be over a quarter of the rows.
let tryTake (design: Design) : Design option =
    let spacing = min 16L (design.Totals.Rows / max 8192L (50L * int64 design.Columns))

    if spacing >= 4L then
        Some(design.Subsample(int spacing))
    else
        None
