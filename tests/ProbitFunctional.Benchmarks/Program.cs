using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using ProbitFunctional;
using ProbitFunctional.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
switch (args)
{
    case ["compare", "--heart", var heart, .. var rows]:
        return Comparison.Run(heart, rows);
    case ["compare", .. var rows]:
        return Comparison.Run(null, rows);
    case ["scaling"]:
        Scaling.Run();
        return 0;
    case ["scaling", var rows, var storage]:
        Scaling.RunOne(int.Parse(rows, CultureInfo.InvariantCulture), Enum.Parse<Storage>(storage));
        return 0;
    case ["tall", .. var sizes]:
        TallData.Run(sizes);
        return 0;
    case ["reading"]:
        Reading.Run();
        return 0;
    case ["inference"]:
        InferenceCosts.Run();
        return 0;
    case ["limits"]:
        Limits.Run();
        return 0;
    case ["workers"]:
        return WorkerCosts.Run();
    case ["watching"]:
        Watching.Run();
        return 0;
    default:
        // In process, since a generated project would have to restore through Paket.
        IConfig config = DefaultConfig.Instance.AddJob(Job.Default.WithToolchain(InProcessEmitToolchain.Instance).AsDefault());
        return BenchmarkSwitcher.FromAssembly(typeof(Simulated).Assembly).Run(args, config).Any(run => run.HasCriticalValidationErrors) ? 1 : 0;
}
