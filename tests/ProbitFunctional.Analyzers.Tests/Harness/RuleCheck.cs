using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace ProbitFunctional.Analyzers.Tests;

/// <summary>Checks one rule and its fix. In the code, [| and |] stand around each place that should be marked.</summary>
internal sealed class RuleCheck(DiagnosticAnalyzer rule, CodeFixProvider? fix = null)
{
    /// <summary>The code compiles, and exactly its marked places get a warning.</summary>
    public async Task<Diagnostic[]> Marks(string marked)
    {
        string code = Unmarked(marked);
        Compilation compilation = Snippet.Compile(code);
        compilation.AssertCompiles();
        Diagnostic[] warnings = await compilation.Warnings(rule);
        Assert.Equal(marked, Enumerable.Reverse(warnings).Aggregate(code, (text, warning) =>
            text.Insert(warning.Location.SourceSpan.End, "|]").Insert(warning.Location.SourceSpan.Start, "[|")));
        return warnings;
    }

    /// <summary>The code does not compile, and gets no warning.</summary>
    public async Task IgnoresBroken(string code)
    {
        Compilation compilation = Snippet.Compile(code);
        Assert.Contains(compilation.GetDiagnostics(), diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        Assert.Empty(await compilation.Warnings(rule));
    }

    /// <summary>The rule does not throw while the code is typed, nor with any one token of it missing. The whole code is marked.</summary>
    public async Task SurvivesTyping(string code)
    {
        Assert.NotEmpty(await Snippet.Compile(code).Warnings(rule));
        foreach (SyntaxToken token in SyntaxFactory.ParseTokens(code))
        {
            await Snippet.Compile(code[..(token.Span.End - (token.Span.Length / 2))]).Warnings(rule);
            await Snippet.Compile(code.Remove(token.SpanStart, token.Span.Length)).Warnings(rule);
        }
    }

    /// <summary>The code after the fix of its first warning, which compiles and has no warning; null if no fix is offered.</summary>
    public async Task<string?> Fixed(string code, bool importsRx = true)
    {
        using var workspace = new AdhocWorkspace();
        Document document = workspace.AddProject("Snippet", LanguageNames.CSharp)
            .WithCompilationOptions(Snippet.Options)
            .WithMetadataReferences(Snippet.References)
            .AddDocument("Prelude.cs", (importsRx ? Snippet.Rx : "") + Snippet.Prelude).Project
            .AddDocument("Program.cs", code);
        Diagnostic[] warnings = await (await document.Project.GetCompilationAsync())!.Warnings(rule);
        var actions = new List<CodeAction>();
        await fix!.RegisterCodeFixesAsync(new(document, warnings[0], (action, _) => actions.Add(action), default));
        if (actions.Count == 0)
        {
            return null;
        }

        var change = (ApplyChangesOperation)Assert.Single(await Assert.Single(actions).GetOperationsAsync(default));
        Document changed = change.ChangedSolution.GetDocument(document.Id)!;
        Compilation after = (await changed.Project.GetCompilationAsync())!;
        after.AssertCompiles();
        Assert.Empty(await after.Warnings(rule));
        return (await changed.GetTextAsync()).ToString();
    }

    private static string Unmarked(string marked) => marked.Replace("[|", "", StringComparison.Ordinal).Replace("|]", "", StringComparison.Ordinal);
}
