using System.Text.RegularExpressions;
using ProbitFunctional.Cli.Usage;

namespace ProbitFunctional.Cli.Tests.Usage;

public sealed partial class SettingWordsTests : IDisposable
{
    private readonly Session session = new();

    public void Dispose() => session.Dispose();

    [Fact]
    public void The_command_is_told_the_flag_and_the_library_the_member()
    {
        string path = session.Write("separated.csv", "y,x|0,1|0,2|1,3|1,4");
        Assert.Contains("(--firth)", session.Model("fit", path, "y ~ x", "--json").Text("message"), StringComparison.Ordinal);
        Assert.Contains("(Method.Firth)", Glm.FromFormula("y ~ x", Table.Read(path), Family.Probit).TryFit().Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Every_member_that_a_message_names_has_a_word_in_the_command()
    {
        string[] named = [.. LibraryLines().SelectMany(line => NamedMember().Matches(line)).Select(match => match.Groups[1].Value)];
        Assert.Contains("Method.Firth", named);
        Assert.Empty(named.Except(SettingWords.All.Keys));
    }

    [Fact]
    public void The_library_names_no_flag() => Assert.DoesNotContain(LibraryLines(), Flag().IsMatch);

    private static IEnumerable<string> LibraryLines() =>
        from project in Directory.GetDirectories(Path.Combine(Path.GetDirectoryName(Session.Anes)!, "..", "..", "src"))
        where Path.GetFileName(project) != "ProbitFunctional.Cli"
        from file in Directory.GetFiles(project, "*.?s", SearchOption.AllDirectories)
        where Path.GetExtension(file) is ".cs" or ".fs" && Path.GetRelativePath(project, file).Split(Path.DirectorySeparatorChar)[0] is not ("obj" or "bin")
        from line in File.ReadLines(file)
        select line;

    [GeneratedRegex("""Setting\.Name[( ]"([^"]+)""")]
    private static partial Regex NamedMember();

    [GeneratedRegex("\".*(?<![\\w-])--[a-z]{2}.*\"")]
    private static partial Regex Flag();
}
