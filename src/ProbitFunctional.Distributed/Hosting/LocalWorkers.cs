using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Net;
using Orleans.Configuration;
using ProbitFunctional.Data;

namespace ProbitFunctional.Distributed;

/// <summary>
/// Child processes on the loopback address. The coordinator keeps the table of members. A child gets a throwaway
/// certificate on its standard input, and ends when that closes, as it does however the parent ends.
/// </summary>
internal sealed class LocalWorkers : IDisposable
{
    public const int Most = 64;

    private const string ChildVariable = "PROBIT_LOCAL_WORKER";

    /// <summary>The last stage of a silo's start before it writes to the table of members.</summary>
    private const int BeforeJoining = ServiceLifecycleStage.AfterRuntimeGrainServices - 1;

    private static readonly IPEndPoint Loopback = new(IPAddress.Loopback, 0);

    private readonly string pem = Credentials.NewPem();
    private readonly Dictionary<string, (Process Process, Task<string> Errors)> children = [];

    /// <summary>Starts the children, which get ready while the coordinator does.</summary>
    public LocalWorkers(int count, IReadOnlyList<string> command)
    {
        try
        {
            for (int number = 1; number <= count; number++)
            {
                Process child = Process.Start(StartInfo(command, count))!;
                children[$"worker {number}"] = (child, child.StandardError.ReadToEndAsync());
                Tell(child, string.Create(CultureInfo.InvariantCulture, $"{number}\n{pem.Replace('\n', ' ')}"));
            }
        }
        catch (Win32Exception error)
        {
            Dispose();
            throw new IOException($"The workers could not be started: {SafeText.Terminal(error.Message)} They run the command probit; see ClusterOptions.Command.", error);
        }
    }

    /// <summary>Whether this process was started as one.</summary>
    public static bool IsChild => Environment.GetEnvironmentVariable(ChildVariable) is not null;

    /// <summary>The count in local:N; null if the address is of another kind.</summary>
    /// <exception cref="BadInputException">The count is wrong.</exception>
    public static int? CountIn(string address) => !address.StartsWith("local:", StringComparison.OrdinalIgnoreCase) ? null
        : int.TryParse(address["local:".Length..], NumberStyles.None, CultureInfo.InvariantCulture, out int count) && count is > 0 and <= Most ? count
        : throw new BadInputException($"In local:N, N is the number of workers, from 1 to {Most}.");

    /// <summary>A child's whole life.</summary>
    public static void Serve(TextReader input)
    {
        if (input.ReadLine() is not { } number || input.ReadLine() is not { } secret)
        {
            return;
        }

        IPEndPoint? primary = null;
        var turn = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var member = new Member(Loopback, new(Credentials.FromPem(secret), null), new(Root.Anywhere, Member.Version), number, (silo, _) => silo
            .Configure<ClusterMembershipOptions>(membership => membership.LivenessEnabled = false)
            .AddStartupTask((_, _) => turn.Task, BeforeJoining)
            .UseDevelopmentClustering(options => options.PrimarySiloEndpoint = primary));
        if (input.ReadLine() is not { } address)
        {
            return;
        }

        // The process ends without a word to the cluster, and the system frees its memory and files.
        primary = IPEndPoint.Parse(address);
        void Listen()
        {
            while (input.ReadLine() is not null)
            {
                turn.TrySetResult();
            }
        }

        Task closed = Task.Factory.StartNew(Listen, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        Task.WhenAny(member.Start(default), closed).Result.GetAwaiter().GetResult();
        Task.WaitAny(member.Expelled, closed);
    }

    /// <summary>The children cast no votes, so a parent that is suspended loses nothing.</summary>
    public async Task<Member> StartPrimary(CancellationToken cancellation)
    {
        var member = new Member(Loopback, new(Credentials.FromPem(pem), null), null, null, (silo, own) => silo
            .Configure<ClusterMembershipOptions>(membership => (membership.NumVotesForDeathDeclaration, membership.NumProbedSilos) = (1, Most))
            .UseDevelopmentClustering(own));
        try
        {
            await member.Start(cancellation).ConfigureAwait(false);
            return member;
        }
        catch
        {
            member.Dispose();
            throw;
        }
    }

    /// <summary>Has the children join, and waits until each has or has ended.</summary>
    /// <exception cref="IOException">None has joined.</exception>
    public void Join(Coordinator coordinator, ClusterOptions options)
    {
        coordinator.Lost += name => Kill(children[name].Process);
        foreach ((string name, (Process child, Task<string> errors)) in children)
        {
            Tell(child, coordinator.Address.Endpoint.ToString());
            errors.ContinueWith(_ => Array.ForEach(Array.FindAll(coordinator.Workers, link => link.Name == name), link => coordinator.Lose(link, "has ended")), TaskScheduler.Default).Ignore();
        }

        // Orleans backs off for seconds when two silos write to the table at once, so they take turns.
        foreach ((string name, (Process child, Task<string> errors)) in children)
        {
            Tell(child, "join");
            bool IsSettled() => errors.IsCompleted || Array.Exists(coordinator.Workers, link => link.Name == name);
            for (var clock = Stopwatch.StartNew(); !IsSettled() && clock.Elapsed < options.JoinLimit + TimeSpan.FromSeconds(children.Count);)
            {
                options.CancellationToken.WaitHandle.WaitOne(5);
                options.CancellationToken.ThrowIfCancellationRequested();
            }
        }

        int joined = coordinator.Workers.Length;
        string said = children.Values.Where(child => child.Errors.IsCompletedSuccessfully).Select(child => child.Errors.Result.Trim()).FirstOrDefault(text => text != "") is { } first
            ? $" One said: {SafeText.Terminal(first.Split('\n')[0])}"
            : "";
        if (joined < children.Count)
        {
            (joined == 0 ? throw new IOException($"No worker could be started.{said}") : options.Notify)?.Invoke($"Only {joined} of the {children.Count} workers started.{said}");
        }
    }

    public void Dispose()
    {
        foreach ((Process child, _) in children.Values)
        {
            Kill(child);
        }

        foreach ((Process child, _) in children.Values)
        {
            child.WaitForExit();
            child.Dispose();
        }
    }

    private static void Kill(Process child)
    {
        try
        {
            child.Kill();
        }
        catch (InvalidOperationException)
        {
            // It has ended, and was disposed of.
        }
    }

    private static void Tell(Process child, string line)
    {
        try
        {
            child.StandardInput.WriteLine(line);
        }
        catch (IOException)
        {
            // It has ended, and what it said is reported.
        }
    }

    /// <summary>The children share the cores and the memory, unless the user has set their limits.</summary>
    private static ProcessStartInfo StartInfo(IReadOnlyList<string> command, int count)
    {
        var start = new ProcessStartInfo(command[0], [.. command.Skip(1), "worker"]) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment[ChildVariable] = "1";
        start.Environment.TryAdd("DOTNET_PROCESSOR_COUNT", ((Environment.ProcessorCount + count - 1) / count).ToString(CultureInfo.InvariantCulture));
        if (!start.Environment.Keys.Any(name => name.Contains("_GCHeapHardLimit", StringComparison.Ordinal)))
        {
            start.Environment["DOTNET_GCHeapHardLimit"] = Math.Max(256 << 20, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / count).ToString("X", CultureInfo.InvariantCulture);
        }

        // The runtime's diagnostic sockets are files, which a killed process would leave behind.
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        return start;
    }
}
