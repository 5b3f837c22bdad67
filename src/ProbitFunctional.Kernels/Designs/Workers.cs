using System.Runtime.ExceptionServices;

namespace ProbitFunctional.Kernels;

/// <summary>Runs numbered pieces of work on threads, with the outcome that running them in order would have.</summary>
internal static class Workers
{
    /// <summary>If pieces fail, the first one's exception is thrown as it is.</summary>
    public static void Run(int pieces, int threads, Action<int> work)
    {
        if (pieces > 1 && threads > 1)
        {
            RunInParallel(pieces, threads, work);
            return;
        }

        for (int piece = 0; piece < pieces; piece++)
        {
            work(piece);
        }
    }

    private static void RunInParallel(int pieces, int threads, Action<int> work)
    {
        var failures = new ExceptionDispatchInfo?[pieces];
        int next = 0;
        Parallel.For(0, Math.Min(pieces, threads), _ =>
        {
            for (int piece; (piece = Interlocked.Increment(ref next) - 1) < pieces;)
            {
                try
                {
                    work(piece);
                }
                catch (Exception error)
                {
                    // Every earlier piece has been taken already, so no earlier failure is missed.
                    failures[piece] = ExceptionDispatchInfo.Capture(error);
                    Interlocked.Exchange(ref next, pieces);
                }
            }
        });
        Array.Find(failures, failure => failure is not null)?.Throw();
    }
}
