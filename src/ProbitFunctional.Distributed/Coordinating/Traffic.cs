namespace ProbitFunctional.Distributed;

/// <summary>Counts the jobs, and the bytes of their lineages, queries and answers.</summary>
internal sealed class Traffic
{
    private long jobs;
    private long sent;
    private long received;

    public (long Jobs, long Sent, long Received) Total => (jobs, sent, received);

    public void Add(Request? request, Reply reply)
    {
        Interlocked.Add(ref jobs, request is null ? 0 : 1);
        Interlocked.Add(ref sent, request is null ? 0 : request.Query.Length + (sizeof(int) * request.Parts.Length) + request.Steps.Sum(step => (long)step.Derivation.Length));
        Interlocked.Add(ref received, reply.Outcomes?.Sum(outcome => (long)(outcome.Answer?.Length ?? 0)) ?? 0);
    }
}
