using System.Text.RegularExpressions;

namespace ProbitFunctional.Cli.Tests;

public sealed partial class ExampleTests : IDisposable
{
    private readonly Session session = new();

    public void Dispose() => session.Dispose();

    [Fact]
    public void Each_command_of_the_worked_examples_prints_what_the_page_shows()
    {
        string data = Path.GetDirectoryName(Session.Anes)!;
        string page = File.ReadAllText(Path.Combine(data, "..", "examples.md"));
        string Place(string word) => word.EndsWith(".csv", StringComparison.Ordinal) ? Path.Combine(data, Path.GetFileName(word))
            : Path.GetExtension(word) is ".json" or ".html" ? session.PathOf(word)
            : word;

        Assert.Equal(page.Split("```sh").Length - 1, Example().Count(page));
        foreach (Match example in Example().Matches(page))
        {
            Outcome outcome = session.Run([.. Word().Matches(example.Groups["command"].Value).Select(word => Place(word.Value.Trim('"')))]);
            Assert.Equal(ExitCode.Trusted, outcome.Code);
            Assert.Contains(example.Groups["output"].Value, outcome.Output, StringComparison.Ordinal);
        }
    }

    [GeneratedRegex("```sh\nprobit (?<command>[^\n]+)\n```\n\n```text\n(?<output>[^`]+)```")]
    private static partial Regex Example();

    [GeneratedRegex("\"[^\"]*\"|[^ ]+")]
    private static partial Regex Word();
}
