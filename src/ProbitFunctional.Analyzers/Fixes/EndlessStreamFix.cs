using System.Composition;
using Microsoft.CodeAnalysis.CodeFixes;

namespace ProbitFunctional.Analyzers;

/// <summary>Ends the stream after a number of values that the user can then change.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
internal sealed class EndlessStreamFix() : Fix(EndlessStream.Id)
{
    protected override string Import => "System.Reactive.Linq";

    protected override (string Title, string Text)? Rewrite(SyntaxNode node, string word, SemanticModel model) =>
        word == EndlessStream.Scheduler ? null : ("End the stream with Take(1000)", Append(node, "Take(1000)"));
}
