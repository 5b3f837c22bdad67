/// The vector code behind the diagnostics, for a long series of draws.
module internal ProbitFunctional.Series

open System
open ProbitFunctional.Kernels

/// Σ xᵢ xᵢ₊ₗ for the lag l.
let laggedProduct (lag: int) (values: float[]) : float = Series.LaggedProduct(values, lag)

/// Subtracts their mean from the values, which nobody else may hold, and returns it.
let centre (values: float[]) : float = Series.Centre(values.AsSpan())

/// Writes the values in ascending order to a new array, and returns where each came from.
let sortInto (sorted: float[]) (values: float[]) : int[] = Series.Sort(values, sorted)

/// By linear interpolation between order statistics: R's type 7.
let quantile (probability: float) (sorted: float[]) : float =
    Series.Quantile(ReadOnlySpan sorted, sorted.Length, probability)
