namespace ProbitFunctional

open System
open System.Collections.Immutable

/// A point y that is proposed from the current point x.
[<NoEquality; NoComparison>]
type internal Candidate =
    {
        point: float[]
        /// log π(y), for the posterior's density π.
        logDensity: float
        /// log q(x | y) − log q(y | x), for the proposal's density q.
        logProposalRatio: float
        /// The gradient at y, if the proposal found it on the way; otherwise empty.
        pointGradient: ImmutableArray<float>
        pathEnd: PathEnd
    }

/// The rule that every sampler shares.
module internal Metropolis =
    let candidate (point: float[]) (logDensity: float) (logProposalRatio: float) : Candidate =
        {
            point = point
            logDensity = logDensity
            logProposalRatio = logProposalRatio
            pointGradient = ImmutableArray.Empty
            pathEnd = PathEnd.Complete
        }

    /// True with the probability min(1, ratio). A ratio that is not finite rejects: some density was NaN or infinite,
    /// or the proposal's own was zero.
    let accepts (logRatio: float) (variates: Variates) : bool =
        let logU = log (variates.Uniform())
        Double.IsFinite logRatio && logU < logRatio

    /// The state after one more step, with the generator that it goes on with.
    let private after
        (next: Generator)
        (y: Candidate)
        (logRatio: float)
        (isAccepted: bool)
        (x: ChainState)
        : ChainState =
        let acceptedShare = if isAccepted then 1.0 else 0.0

        { x with
            iteration = x.iteration + 1L
            generator = next
            position = if isAccepted then Vectors.freeze y.point else x.position
            logPosterior =
                if isAccepted then
                    ValueSome y.logDensity
                else
                    x.logPosterior
            gradient = if isAccepted then y.pointGradient else x.gradient
            acceptedShare = acceptedShare
            acceptances = x.acceptances + acceptedShare
            acceptanceProbability =
                if Double.IsFinite logRatio then
                    exp (min 0.0 logRatio)
                else
                    0.0
            path = y.pathEnd
            divergences = x.divergences + (if y.pathEnd = PathEnd.Diverged then 1L else 0L)
        }

    /// Moves from x to y with the probability min(1, π(y) q(x | y) / π(x) q(y | x)).
    let decide (next: Generator) (variates: Variates) (y: Candidate) (x: ChainState) : ChainState =
        let logRatio = y.logDensity - x.LogTarget + y.logProposalRatio
        after next y logRatio (accepts logRatio variates) x

    /// The step of Metropolis and Hastings: propose y from x, then accept or reject it.
    let step (propose: ChainState -> Variates -> Candidate) (x: ChainState) : ChainState =
        let struct (next, own) = Generator.split x.generator
        let variates = Variates own
        decide next variates (propose x variates) x

    /// The state after a step of several proposals, of which this share were accepted.
    let afterSeveral
        (next: Generator)
        (position: float[])
        (logPosterior: float voption)
        (acceptedShare: float)
        (x: ChainState)
        : ChainState =
        { x with
            iteration = x.iteration + 1L
            generator = next
            position = Vectors.freeze position
            logPosterior = logPosterior
            gradient = ImmutableArray.Empty
            acceptedShare = acceptedShare
            acceptanceProbability = acceptedShare
            acceptances = x.acceptances + acceptedShare
        }

    /// Counts the step that gave this state and a second one as one step, which moved if either did.
    let followedBy (second: ChainState -> ChainState) (first: ChainState) : ChainState =
        let last = second first
        let acceptedShare = max first.acceptedShare last.acceptedShare

        { last with
            iteration = first.iteration
            acceptedShare = acceptedShare
            acceptances = first.acceptances - first.acceptedShare + acceptedShare
        }
