using System.Text.RegularExpressions;
using ProbitFunctional.Tests.Docs;

namespace ProbitFunctional.Tests.Conventions;

/// <summary>The directions of dependence that docs/architecture.md describes, held by the sources' own text.</summary>
public class DependenceTests
{
    private static readonly (string Name, string Code)[] Sources =
    [
        .. from path in Directory.EnumerateFiles(Path.Combine(Pages.Root, "src"), "*.?s", SearchOption.AllDirectories)
           let name = Path.GetRelativePath(Path.Combine(Pages.Root, "src"), path).Replace('\\', '/')["ProbitFunctional".Length..]
           where !name.Contains("/obj/", StringComparison.Ordinal) && !name.Contains("/bin/", StringComparison.Ordinal) && !name.EndsWith(".js", StringComparison.Ordinal)
           select (name, string.Join('\n', File.ReadLines(path).Where(line => !line.TrimStart().StartsWith("//", StringComparison.Ordinal)))),
    ];

    [Fact]
    public void Few_core_files_name_the_kernels() => Assert.InRange(Naming(@"\bKernels\b", name => name.StartsWith(".Core/", StringComparison.Ordinal)).Length, 1, 10);

    [Fact]
    public void Only_the_kernels_read_a_stored_tile() =>
        Assert.All(Naming(@"\.TileAt\b|\.Store\.Read\b|: (Array|Row)?Pass\b"), name => Assert.StartsWith(".Kernels/", name, StringComparison.Ordinal));

    [Fact]
    public void A_built_in_family_is_named_only_in_the_presets_the_shortcuts_and_the_testing_package()
    {
        const string Families = "Probit|Logit|CLogLog|Poisson|NegativeBinomial|Gaussian|Gamma|OrderedProbit|OrderedLogit|Multinomial";
        string[] naming = Naming($@"(?<![""\w])Family\.({Families})\b|\b(Probit|Logit|CLogLog)Link\b|\b(Poisson|Gaussian|Gamma|Tweedie|Ordered)<", name => !Regex.IsMatch(name, "^.Kernels/(Families|Links)/"));
        Assert.Equal(
            [".Core/Families/ResponseFamily.fs", ".Core/Fitting/ModelVocabulary.fs", "/Fitting/Glm.cs"],
            naming.Where(name => !name.StartsWith(".Testing/", StringComparison.Ordinal)).Order(StringComparer.Ordinal));
        Assert.InRange(naming.Length, 3, 8);
    }

    [Fact]
    public void The_core_keeps_threads_the_clock_and_Rx_in_one_folder() => Assert.All(
        Naming(@"\bTimeProvider\b|\bStopwatch\b|\bProcessorCount\b|\bWorkers\.|\bParallel\.|\bTask\b|System\.Reactive|\bMemoryBudget\b", name => name.StartsWith(".Core/", StringComparison.Ordinal)),
        name => Assert.StartsWith(".Core/Streams/", name, StringComparison.Ordinal));

    [Fact]
    public void Only_the_optimiser_halves_a_step() =>
        Assert.Equal([".Core/Objectives/Optimiser.fs"], Naming(@"ScaleB\(1\.0, -", name => name.StartsWith(".Core/", StringComparison.Ordinal)));

    private static string[] Naming(string pattern, Func<string, bool>? among = null) =>
        [.. Sources.Where(source => among?.Invoke(source.Name) != false && Regex.IsMatch(source.Code, pattern)).Select(source => source.Name)];
}
