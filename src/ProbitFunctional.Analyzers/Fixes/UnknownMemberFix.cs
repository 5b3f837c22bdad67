using System.Composition;
using Microsoft.CodeAnalysis.CodeFixes;

namespace ProbitFunctional.Analyzers;

/// <summary>Puts the nearest member's name into the formula.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
internal sealed class UnknownMemberFix() : Fix(UnknownMember.Id)
{
    protected override (string Title, string Text)? Rewrite(SyntaxNode node, string word, SemanticModel model) => ($"Change to '{word}'", word);
}
