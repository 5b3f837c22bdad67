using System.Diagnostics;
using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace ProbitFunctional.Tests.Docs;

/// <summary>A page's blocks of code make one program, which runs in a folder that holds the sample data.</summary>
public partial class SnippetTests
{
    private static readonly string[] Usings =
        ["System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Threading", "System.Threading.Tasks", "System.Reactive.Linq", "ProbitFunctional"];

    private static readonly Lazy<MetadataReference[]> References = new(() =>
        [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator).Select(path => MetadataReference.CreateFromFile(path))]);

    public static TheoryData<string> PagesWithCSharp => [.. Pages.All.Where(page => Pages.Blocks(page, "csharp").Length > 0)];

    [Theory]
    [MemberData(nameof(PagesWithCSharp))]
    public async Task The_CSharp_of_a_page_compiles_and_runs(string page)
    {
        CompilationUnitSyntax[] blocks = [.. Pages.Blocks(page, "csharp").Select(block => SyntaxFactory.ParseCompilationUnit(block))];
        string program = string.Concat(
        [
            .. Usings.Select(name => $"using {name};\n"),
            .. blocks.SelectMany(block => block.Usings).Select(directive => directive.ToFullString()),
            .. blocks.SelectMany(block => block.Members).OrderBy(member => member is not GlobalStatementSyntax).Select(member => member.ToFullString()),
        ]);
        using var image = new MemoryStream();
        var result = CSharpCompilation.Create("Snippets", [CSharpSyntaxTree.ParseText(program)], References.Value).Emit(image);
        Assert.Empty(result.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error));

        MethodInfo main = Assembly.Load(image.ToArray()).EntryPoint!;
        await Task.Run(() => main.Invoke(null, [Array.Empty<string>()])).WaitAsync(TimeSpan.FromMinutes(2));
    }

    [Fact]
    public async Task The_FSharp_of_every_page_compiles_and_runs()
    {
        string[] libraries = ["System.Reactive", "MathNet.Numerics", "Sep", "FsCheck"];
        IEnumerable<string> lines = libraries.Select(name => name + ".dll").Concat(Directory.EnumerateFiles(".", "ProbitFunctional*.dll"))
            .Select(file => $"#r @\"{Path.GetFullPath(file)}\"")
            .Concat(Pages.All.Select(page => Pages.Blocks(page, "fsharp")).Where(blocks => blocks.Length > 0).Select((blocks, number) =>
                $"module Page{number} =\n    open ProbitFunctional\n    open ProbitFunctional.FSharp\n" + LineStart().Replace(string.Concat(blocks), "    ")));
        await File.WriteAllLinesAsync("snippets.fsx", lines);

        using Process fsi = Process.Start(new ProcessStartInfo("dotnet", "fsi snippets.fsx") { RedirectStandardOutput = true, RedirectStandardError = true })!;
        string[] printed = await Task.WhenAll(fsi.StandardOutput.ReadToEndAsync(), fsi.StandardError.ReadToEndAsync());
        await fsi.WaitForExitAsync();
        Assert.True(fsi.ExitCode == 0, printed[1]);
        Assert.NotEmpty(printed[0]);
    }

    [Fact]
    public void Every_link_between_pages_leads_to_a_file() => Assert.Empty(
        from page in Pages.All
        let path = Path.Combine(Pages.Root, page)
        from link in Link().Matches(File.ReadAllText(path))
        where !Path.Exists(Path.Combine(Path.GetDirectoryName(path)!, link.Groups[1].Value))
        select $"{page}: {link.Groups[1].Value}");

    [Fact]
    public void A_packages_readme_has_no_relative_link_since_it_is_read_outside_the_repository()
    {
        Assert.NotEmpty(Pages.Readmes);
        Assert.DoesNotContain(Pages.Readmes, path => Link().IsMatch(File.ReadAllText(path)));
    }

    [GeneratedRegex("^(?=.)", RegexOptions.Multiline)]
    private static partial Regex LineStart();

    [GeneratedRegex(@"\]\((?!https?:)([^)#\s]+)[^)\s]*\)")]
    private static partial Regex Link();
}
