namespace ProbitFunctional

/// The distribution of the response, with its link.
type Family =
    /// Binary or binomial, with P = Φ(η).
    | Probit = 0
    /// Binary or binomial, with P = 1 / (1 + exp(−η)).
    | Logit = 1
    /// Binary or binomial, with P = 1 − exp(−exp(η)).
    | CLogLog = 2
    /// Counts, with mean exp(η).
    | Poisson = 3

/// Where rows are kept. The results are the same.
type Storage =
    /// In memory if they take under a third of what the runtime allows, and otherwise on disk.
    | Auto = 0
    /// In memory.
    | Memory = 1
    /// In a private temporary file, which is gone when the process ends.
    | Disk = 2
