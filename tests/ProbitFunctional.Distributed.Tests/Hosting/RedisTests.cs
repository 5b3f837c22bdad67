using System.Diagnostics;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Distributed.Tests;

public sealed class RedisTests : IDisposable
{
    private readonly Processes processes = new();
    private readonly RedisServer redis = new();

    [SkippableFact]
    public void One_users_worker_and_command_need_no_certificate_and_the_worker_leaves_on_a_signal()
    {
        Survey.Write(processes.Files.PathOf("survey"));
        Process worker = processes.Start("worker", "--root", processes.Files.Folder, "--join", redis.Address());
        string said = Processes.Until(worker, "has joined");
        Process fit = processes.Start("fit", "survey", "--formula", "y ~ x + g", "--workers", redis.Address());

        Assert.Equal(processes.Files.Model("fit", processes.Files.PathOf("survey"), "y ~ x + g").Output, fit.StandardOutput.ReadToEnd());
        Processes.Signal("TERM", worker.Id);
        worker.WaitForExit();
        Assert.Equal(0, worker.ExitCode);
        Assert.DoesNotContain("se:same", said + worker.StandardError.ReadToEnd() + fit.StandardError.ReadToEnd(), StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_worker_frees_the_rows_of_a_coordinator_that_leaves_or_dies_and_keeps_those_of_another()
    {
        Survey.Write(processes.Files.PathOf("survey"));
        string certificate = processes.Files.Write("member.pem", Credentials.NewPem());
        var options = new ClusterOptions { Certificate = Credentials.FromPem(File.ReadAllText(certificate)) };
        Premises premises = HostedWorkers.At(processes.Files.Folder);
        (long, long) Left() => (premises.Chunks.Left, premises.Tiles.Left);
        (long, long) idle = Left();
        using var worker = new HostedWorkers(redis.Address(), options, premises);
        using WorkerCluster staying = WorkerCluster.Join(redis.Address(), options);
        Model model = Glm.FromFormula("y ~ x", staying.Read("survey"), Family.Probit);
        (long, long) held = Left();

        Process dying = processes.Start("sample", "survey", "--formula", "y ~ z", "--draws", "100000000", "--thin", "1000", "--chains", "1", "--workers", redis.Address(), "--certificate", certificate);
        Processes.Until(dying, "The seed is");
        Assert.NotEqual(held, Left());
        dying.Kill();

        Processes.Eventually(() => Left() == held);
        Assert.Equal(Status.Converged, model.Fit().Status);
        staying.Dispose();
        Processes.Eventually(() => Left() == idle);
    }

    [SkippableFact]
    public void The_rows_of_a_table_that_is_collected_are_freed_and_those_past_the_budget_go_to_disk()
    {
        string survey = Survey.Write(processes.Files.PathOf("survey"));
        const long Room = 200_000;
        Premises premises = HostedWorkers.At(processes.Files.Folder) with { Chunks = new(Room), Tiles = new Budget(Room) };
        using var worker = new HostedWorkers(redis.Address(), HostedWorkers.Options, premises);
        using WorkerCluster cluster = WorkerCluster.Join(redis.Address(), HostedWorkers.Options);
        static double Fit(Table table) => Glm.FromFormula("y ~ x + z + g", table, Family.Probit).Fit().LogLikelihood;
        double OnWorkers() => Fit(cluster.Read("survey"));

        Assert.Equal(Fit(Table.Read(survey)), OnWorkers(), 1e-8);

        Processes.Eventually(() =>
        {
            GC.Collect();
            return (premises.Chunks.Left, premises.Tiles.Left) == (Room, Room);
        });
    }

    [SkippableFact]
    public void A_worker_of_another_version_is_named()
    {
        using var worker = new HostedWorkers(redis.Address(), HostedWorkers.Options, HostedWorkers.At(processes.Files.Folder) with { Version = "0.0.9" });
        using WorkerCluster cluster = WorkerCluster.Join(redis.Address(), HostedWorkers.Options);

        Assert.Matches(@"^The worker at 127\.0\.0\.1:\d+ runs version 0\.0\.9", Assert.Throws<BadInputException>(() => cluster.Read(".")).Message);
    }

    public void Dispose()
    {
        processes.Dispose();
        redis.Dispose();
    }
}
