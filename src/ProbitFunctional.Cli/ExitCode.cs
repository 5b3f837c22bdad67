namespace ProbitFunctional.Cli;

/// <summary>What the process tells its caller.</summary>
internal enum ExitCode
{
    /// <summary>A result that can be trusted.</summary>
    Trusted = 0,

    /// <summary>An unexpected failure, such as a full disk.</summary>
    Failure = 1,

    /// <summary>Bad input or usage.</summary>
    BadInput = 2,

    /// <summary>Not converged, separated, or interrupted before there was a whole result.</summary>
    Untrusted = 3,
}
