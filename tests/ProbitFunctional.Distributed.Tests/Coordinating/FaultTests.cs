using System.Collections.Concurrent;
using System.Diagnostics;
using System.Reactive;

namespace ProbitFunctional.Distributed.Tests;

/// <summary>Workers that are processes, and that die or freeze.</summary>
public sealed class FaultTests : IDisposable
{
    private const string Formula = "y ~ ns(x, 3) + z + g";

    private readonly Processes processes = new();
    private readonly ConcurrentQueue<string> notices = [];

    [SkippableFact]
    public void The_fit_is_the_same_as_workers_are_killed_in_reading_killed_in_a_pass_and_frozen_until_none_is_left()
    {
        string survey = Survey.Write(processes.Files.PathOf("survey"));
        using WorkerCluster cluster = Start(4, out int[] workers);
        double[] Numbers(Table table, Action? inSecondPass = null)
        {
            var observer = Observer.Create<FitState>(state => (state.Iteration == 1 ? inSecondPass : null)?.Invoke());
            Fit fit = Glm.FromFormula(Formula, table, Family.Probit).Fit(new FitOptions { Observer = observer });
            return [fit.LogLikelihood, .. fit.Coefficients.SelectMany(row => new[] { row.Estimate, row.StdError })];
        }

        // A worker that is frozen first dies with its job unanswered.
        void KillAtWork(int worker)
        {
            Processes.Signal("STOP", worker);
            _ = Task.Delay(500).ContinueWith(_ => Processes.Signal("KILL", worker), TaskScheduler.Default);
        }

        double[] undisturbed = Numbers(cluster.Read(survey));
        KillAtWork(workers[3]);
        Table table = cluster.Read(survey);

        Assert.Equal(undisturbed, Numbers(table));
        Assert.Equal(undisturbed, Numbers(table, () => KillAtWork(workers[2])));
        Assert.Equal(undisturbed, Numbers(table, () => Processes.Signal("STOP", workers[1])));
        Assert.Equal(3, notices.Count(notice => notice.Contains("Its parts are read again", StringComparison.Ordinal)));
        Assert.StartsWith("Every worker was lost", Assert.Throws<IOException>(() => Numbers(table, () => KillAtWork(workers[0]))).Message, StringComparison.Ordinal);
        cluster.Dispose();
        Assert.DoesNotContain(workers, Processes.IsRunning);
        Assert.Throws<ObjectDisposedException>(() => Numbers(table));
    }

    [SkippableFact]
    public void A_part_that_is_read_again_must_have_the_bytes_that_it_had()
    {
        string[] parts = [processes.Files.Write("0.csv", "y,x|1,1|0,2"), processes.Files.Write("1.csv", "y,x|1,3|0,4")];
        using WorkerCluster cluster = Start(2, out int[] workers);
        Model model = Glm.FromFormula("y ~ x", cluster.Read(processes.Files.Folder), Family.Probit);

        // The length and the time stay, so only the digest can tell.
        foreach (string part in parts)
        {
            DateTime written = File.GetLastWriteTimeUtc(part);
            File.WriteAllText(part, File.ReadAllText(part).Replace("0,", "1,", StringComparison.Ordinal));
            File.SetLastWriteTimeUtc(part, written);
        }

        Processes.Signal("KILL", workers[0]);

        Assert.Contains(".csv changed during the run", Assert.Throws<BadInputException>(() => model.TryFit()).Message, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void Local_workers_end_with_the_command_even_if_it_is_killed()
    {
        Process command = processes.Start("sample", Session.Anes, "--formula", "vote ~ age", "--draws", "100000000", "--thin", "1000", "--workers", "local:1");
        Processes.Until(command, "The seed is");
        int worker = Assert.Single(Processes.ChildrenOf(command));

        command.Kill();

        Processes.Eventually(() => !Processes.IsRunning(worker));
        Assert.Empty(Directory.GetFileSystemEntries(processes.Temporary));
    }

    public void Dispose() => processes.Dispose();

    /// <summary>A shell notes each child's number, and then becomes it.</summary>
    private WorkerCluster Start(int count, out int[] workers)
    {
        string list = processes.Files.PathOf("_workers");
        var cluster = WorkerCluster.Join($"local:{count}", new()
        {
            Command = ["sh", "-c", "echo $$ >>\"$0\"; exec \"$@\"", list, .. Processes.Command],
            Notify = notices.Enqueue,
            JoinLimit = TimeSpan.FromMinutes(2),
        });
        workers = [.. File.ReadLines(list).Select(int.Parse).Order()];
        return cluster;
    }
}
