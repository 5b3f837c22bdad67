namespace ProbitFunctional.Distributed;

/// <summary>That a dataset's pieces are derived from its parent's. The pieces of dataset 0 are the worker's root.</summary>
[GenerateSerializer, Immutable, Alias("probit.step")]
internal sealed record LineageStep(long Dataset, long Parent, byte[] Derivation);

/// <summary>A query for some parts of a dataset, with the steps of its lineage that the worker may lack.</summary>
[GenerateSerializer, Immutable, Alias("probit.request")]
internal sealed record Request(LineageStep[] Steps, long Dataset, byte[] Query, int[] Parts);

/// <summary>How a job stands.</summary>
/// <param name="Outcomes">One for each part, up to the first fault; null until the job has ended.</param>
/// <param name="Rows">The rows that it has read.</param>
/// <param name="Parts">The parts that it has read, with fractions.</param>
/// <param name="IsStalled">Whether its storage has ceased to answer.</param>
[GenerateSerializer, Immutable, Alias("probit.reply")]
internal sealed record Reply(Outcome[]? Outcomes, long Rows, double Parts, bool IsStalled);

/// <summary>One part's answer, or else the message of its fault.</summary>
[GenerateSerializer, Immutable, Alias("probit.outcome")]
internal sealed record Outcome(byte[]? Answer, string Fault = "", bool IsBadInput = false)
{
    public static Outcome Of(Exception error) => error switch
    {
        AggregateException { InnerException: { } cause } => Of(cause),
        BadInputException => new(null, error.Message, IsBadInput: true),
        OutOfMemoryException => new(
            null, $"It ran out of memory: the runtime allows {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20} MiB. Allow more (DOTNET_GCHeapHardLimit, or the container's limit)."),
        IOException or UnauthorizedAccessException => new(null, error.Message),
        _ => new(null, $"An unexpected failure ({error.GetType().Name}): {error.Message}"),
    };

    /// <summary>Bad input is reported as it would be on one machine.</summary>
    public byte[] AnswerOf(string worker) => Answer ?? throw (IsBadInput ? new BadInputException(Fault) : new IOException($"The {worker} failed. {Fault}"));
}
