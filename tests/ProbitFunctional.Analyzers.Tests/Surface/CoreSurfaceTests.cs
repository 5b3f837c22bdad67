namespace ProbitFunctional.Analyzers.Tests;

/// <summary>PublicApiAnalyzers cannot see an F# project. This test does its job for the core, from the compiled assembly.</summary>
public sealed class CoreSurfaceTests
{
    [Fact]
    public void The_public_surface_of_the_core_is_the_approved_one()
    {
        string[] found = Listing.Of("ProbitFunctional.Core"), approved = File.ReadAllLines("PublicAPI.txt");
        File.WriteAllLines("PublicAPI.Found.txt", found);

        string[] changes = [.. approved.Except(found).Select(line => "- " + line), .. found.Except(approved).Select(line => "+ " + line)];
        Assert.True(changes.Length == 0, $"If these changes are meant, run .ci/public-api.\n{string.Join('\n', changes)}");
    }
}
