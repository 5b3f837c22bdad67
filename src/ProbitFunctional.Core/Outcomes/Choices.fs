namespace ProbitFunctional

/// Where rows are kept. The results are the same.
type Storage =
    /// In memory if they take under a third of what the runtime allows, and otherwise on disk.
    | Auto = 0
    /// In memory.
    | Memory = 1
    /// In a private temporary file, which is gone when the process ends.
    | Disk = 2

/// How a fit steps towards its maximum.
type Method =
    /// A step of Fisher scoring, then Newton's method. On many rows it starts from a subsample's fit.
    | Auto = 0
    /// Fisher scoring, with the expected information.
    | Fisher = 1
    /// Iteratively reweighted least squares, by QR factorisation.
    | Irls = 2
    /// Newton's method, with the observed information.
    | Newton = 3
    /// Firth's method: the maximum of the likelihood with Jeffreys' penalty, which is finite under separation.
    | Firth = 4

/// How the covariance of the estimates is found.
type StandardErrors =
    /// The inverse of the expected information, as in R.
    | Expected = 0
    /// The inverse of the observed information, as in Stata.
    | Observed = 1
    /// The sandwich estimator.
    | HC0 = 2
    /// HC0 × n / (n − p).
    | HC1 = 3
    /// The sandwich estimator with each score divided by 1 − leverage.
    | HC3 = 4
    /// The sandwich estimator over G clusters, × G / (G − 1). The model must have clusters.
    | Clustered = 5
    /// Those of a model with sampling weights: HC0 × n / (n − 1), or clustered if it has clusters.
    | DesignBased = 6

/// How a fit's confidence intervals and p-values were found.
type Intervals =
    /// From the estimates and their standard errors.
    | Wald = 0
    /// From the profile likelihood.
    | Profile = 1
