using ProbitFunctional.Distributed;

namespace ProbitFunctional.Benchmarks;

/// <summary>What local workers cost to start and to ask, and how they fit more rows than their heaps hold.</summary>
internal static class WorkerCosts
{
    private const int Columns = 20, PartRows = 1_000_000, Parts = 20;

    public static int Run()
    {
        using var programs = new Programs();
        var options = new ClusterOptions { Command = ["dotnet", programs.Command()] };
        string small = Copies(programs, "small", 1000, 2);
        foreach (string[] workers in new string[][] { [], ["--workers", "local:1"], ["--workers", "local:2"] })
        {
            double seconds = Timing.Median(() => Programs.Run("dotnet", [programs.Command(), "fit", small, "--formula", "y ~ .", .. workers])).Seconds;
            Console.WriteLine($"The command on 2,000 rows {string.Join(' ', workers)}: {Timing.Text(seconds)}");
        }

        using (var cluster = WorkerCluster.Join("local:2", options))
        {
            Array.ForEach([2, 200], parts => Passes(cluster, Copies(programs, $"{parts}", 100, parts), parts));
        }

        string large = Copies(programs, "large", PartRows, Parts);
        Fit part = Glm.FromFormula("y ~ .", Table.Read(Path.Join(large, "0.csv")), Family.Probit).Fit();
        Console.WriteLine($"\n{new FileInfo(Path.Join(large, "0.csv")).Length * Parts / 1e9:F1} GB\n| Rows held by | Reading | Making the model | Fitting | Jobs | Error in standard errors |\n| --- | ---: | ---: | ---: | ---: | ---: |");
        bool agree = Fit("One process", null, large, part);
        GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        foreach (int? heap in new int?[] { null, 256 })
        {
            using var cluster = WorkerCluster.Join("local:2", heap is null ? options : options with { Command = ["env", $"DOTNET_GCHeapHardLimit={heap << 20:X}", .. options.Command] });
            agree &= Fit(heap is null ? "Two workers" : $"Two workers with heaps of {heap} MiB", cluster, large, part);
        }

        return agree ? 0 : 1;
    }

    private static string Copies(Programs programs, string name, int rows, int parts)
    {
        string folder = Directory.CreateDirectory(programs.PathOf(name)).FullName;
        Simulated.Draw(Family.Probit, rows, Columns).WriteCsv(Path.Join(folder, "0.csv"));
        for (int part = 1; part < parts; part++)
        {
            File.Copy(Path.Join(folder, "0.csv"), Path.Join(folder, $"{part}.csv"));
        }

        return folder;
    }

    /// <summary>The parts are so small that a pass is nearly all overhead.</summary>
    private static void Passes(WorkerCluster cluster, string folder, int parts)
    {
        Model model = Glm.FromFormula("y ~ .", cluster.Read(folder), Family.Probit);
        var start = new double[Columns];
        object Pass() => model.Information(start);
        Timing.Median(Pass);
        double seconds = Timing.Median(Pass).Seconds;
        (long jobs, long sent, long received) = cluster.Coordinator.Traffic.Total;
        Pass();
        (long Jobs, long Sent, long Received) after = cluster.Coordinator.Traffic.Total;
        Console.WriteLine($"A pass with X′WX over {parts} parts: {Timing.Text(seconds)}, {after.Jobs - jobs} jobs, {after.Sent - sent} bytes out, {after.Received - received} bytes back");
    }

    /// <summary>The parts are copies, so the estimates are those of one part, with standard errors smaller by the root of their number.</summary>
    private static bool Fit(string holder, WorkerCluster? cluster, string folder, Fit part)
    {
        (double reading, Table table) = Timing.Once(() => cluster?.Read(folder) ?? Table.Read(folder));
        (double making, Model model) = Timing.Once(() => Glm.FromFormula("y ~ .", table, Family.Probit));
        (double fitting, Fit fit) = Timing.Once(model.Fit);
        double error = fit.Coefficients.Zip(part.Coefficients, (all, one) => Math.Max(Math.Abs(all.Estimate - one.Estimate), Math.Abs(all.StdError - (one.StdError / Math.Sqrt(Parts)))) / all.StdError).Max();
        Console.WriteLine($"| {holder} | {Timing.Text(reading)} | {Timing.Text(making)} | {Timing.Text(fitting)} | {cluster?.Coordinator.Traffic.Total.Jobs} | {error:G2} |");
        return error <= 1e-6;
    }
}
