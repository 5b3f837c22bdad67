/// R-hat, autocorrelations and the effective sample size of chains of one length.
module internal ProbitFunctional.Mixing

open System
open System.Numerics
open MathNet.Numerics.IntegralTransforms
open MathNet.Numerics.Statistics

/// Chains less their own means, and the two variances that every diagnostic compares.
type Centred =
    {
        chains: float[][]
        /// The mean of the chains' variances.
        within: float
        /// The posterior's variance, with the differences between the chains counted in.
        pooled: float
    }

/// Up to about this lag, one product for each lag is cheaper than a Fourier transform for all.
[<Literal>]
let private DirectLags = 1024

let private length (chains: float[][]) : int = chains[0].Length

let private directAutocovariance (chains: float[][]) (lag: int) : float =
    let total = chains |> Array.sumBy (Series.laggedProduct lag)
    total / float chains.Length / float (length chains)

let private allAutocovariances (chains: float[][]) : float[] =
    let n = length chains
    let size = int (BitOperations.RoundUpToPowerOf2(uint32 (2 * n)))
    let power = Array.zeroCreate<Complex> size

    for chain in chains do
        let spectrum =
            Array.init size (fun i -> Complex((if i < n then chain[i] else 0.0), 0.0))

        Fourier.Forward(spectrum, FourierOptions.Matlab)

        for i in 0 .. size - 1 do
            power[i] <- power[i] + spectrum[i] * Complex.Conjugate spectrum[i]

    Fourier.Inverse(power, FourierOptions.Matlab)
    Array.init n (fun lag -> power[lag].Real / float chains.Length / float n)

/// The chains' mean autocovariance, as a function of the lag. Chains that mix are asked for few lags.
let autocovariance (centred: Centred) : int -> float =
    let all = lazy allAutocovariances centred.chains

    fun lag ->
        if lag < DirectLags then
            directAutocovariance centred.chains lag
        else
            all.Value[lag]

/// Takes over the arrays, which nobody else may hold.
let centre (chains: float[][]) : Centred =
    let means = chains |> Array.map Series.centre
    let n = float (length chains)
    let spread = directAutocovariance chains 0

    {
        chains = chains
        within = spread * n / (n - 1.0)
        pooled =
            spread
            + (if chains.Length > 1 then
                   ArrayStatistics.Variance means
               else
                   0.0)
    }

let rhat (centred: Centred) : float = sqrt (centred.pooled / centred.within)

/// By Geyer's initial monotone sequence: autocorrelations are summed in pairs, while the pairs stay positive, and no
/// pair counts for more than the one before. The ends are treated as R's posterior package treats them.
let effectiveSize (centred: Centred) : float =
    let n = length centred.chains
    let draws = float n * float centred.chains.Length
    let covariance = autocovariance centred

    let correlation lag =
        if lag = 0 then
            1.0
        else
            1.0 - (centred.within - covariance lag) / centred.pooled

    let rec correlationTime lag ceiling total =
        let even = correlation lag
        let pair = even + correlation (lag + 1)

        if lag < n - 5 && pair > 0.0 then
            correlationTime (lag + 2) (min pair ceiling) (total + min pair ceiling)
        elif lag = 0 then
            2.0
        else
            2.0 * total - 1.0 + (if pair >= 0.0 then even else max even 0.0)

    if n < 3 || not (centred.pooled > 0.0) then
        nan
    else
        draws / max (correlationTime 0 infinity 0.0) (1.0 / log10 draws)
