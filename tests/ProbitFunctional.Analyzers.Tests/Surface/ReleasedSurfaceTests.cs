using Microsoft.CodeAnalysis.CSharp;

namespace ProbitFunctional.Analyzers.Tests;

/// <summary>
/// What was written against release 0.1.0 must still compile and bind. The listings in Released were made from that
/// release's assemblies; no script rewrites them, and no change may edit them.
/// </summary>
public sealed class ReleasedSurfaceTests
{
    [Theory]
    [InlineData("ProbitFunctional")]
    [InlineData("ProbitFunctional.Core")]
    [InlineData("ProbitFunctional.Data")]
    [InlineData("ProbitFunctional.Testing")]
    [InlineData("ProbitFunctional.Dashboard")]
    public void Every_released_type_and_member_is_still_in_its_assembly_with_its_signature(string assembly)
    {
        string[] released = File.ReadAllLines($"Surface/Released/{assembly}.txt"), breaks = Breaks(released, Listing.Of(assembly));

        Assert.NotEmpty(released);
        Assert.True(breaks.Length == 0, $"The release had these, and programs rely on them:\n{string.Join('\n', breaks)}");
    }

    [Theory]
    [InlineData("class A : object, I|    void A.F(int n)", "class A : object, J, I|    void A.F(int n)|    void A.G()", 0)]
    [InlineData("sealed class A : object", "class A : object", 0)]
    [InlineData("class A : object", "sealed class A : object", 1)]
    [InlineData("class A : object, I", "class A : object", 1)]
    [InlineData("static class A : object", "static class A : object [RequireQualifiedAccessAttribute]", 1)]
    [InlineData("    void A.F(int n)", "    void A.F(int count)", 1)]
    [InlineData("    void A.F(int n)", "    void A.F(int n, int more = 0)", 1)]
    [InlineData("class A : object", "class A : object|    required int A.N { get; init; }", 1)]
    [InlineData("class A : object", "class A : object|class B : object|    required int B.N { get; init; }", 0)]
    public void An_addition_is_no_break_unless_callers_must_supply_it(string released, string today, int breaks) =>
        Assert.Equal(breaks, Breaks(released.Split('|'), today.Split('|')).Length);

    [Fact]
    public void No_new_overload_makes_a_call_of_the_release_ambiguous() =>
        Listing.Everything.AddSyntaxTrees(CSharpSyntaxTree.ParseText(File.ReadAllText("Surface/Released/Calls.txt"))).AssertCompiles();

    private static string[] Breaks(string[] released, string[] today)
    {
        string[] types = [.. released.Where(IsType).Select(line => line.Split(" : ")[0].Split(' ')[^1])];
        bool IsNewDuty(string line) => line.TrimStart().Split(' ')[0] is "required" or "abstract"
            && types.Any(type => line.Contains($" {type}.", StringComparison.Ordinal));
        return [.. released.SelectMany(Promises).Except(today.SelectMany(Promises)), .. today.Except(released).Where(IsNewDuty)];
    }

    private static bool IsType(string line) => !line.StartsWith(' ');

    /// <summary>A type may gain interfaces and stop being sealed, so its line is several promises.</summary>
    private static IEnumerable<string> Promises(string line)
    {
        if (!IsType(line))
        {
            return [line];
        }

        string[] marks = line.Split(" [", 2), sides = marks[0].Split(" : ");
        string type = sides[0].Replace("sealed ", "", StringComparison.Ordinal);
        return
        [
            $"{type} [{marks.ElementAtOrDefault(1) ?? "]"}",
            .. sides[1].Split(", ").Select(parent => $"{type} : {parent}"),
            .. type == sides[0] ? [$"{type}, not sealed"] : Array.Empty<string>(),
        ];
    }
}
