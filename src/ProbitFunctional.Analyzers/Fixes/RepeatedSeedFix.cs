using System.Composition;
using Microsoft.CodeAnalysis.CodeFixes;

namespace ProbitFunctional.Analyzers;

/// <summary>Adds the loop's counter to the seed.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
internal sealed class RepeatedSeedFix() : Fix(RepeatedSeed.Id)
{
    protected override (string Title, string Text)? Rewrite(SyntaxNode node, string word, SemanticModel model) =>
        ($"Add '{word}' to the seed", node is BinaryExpressionSyntax or ConditionalExpressionSyntax ? $"({node}) + {word}" : $"{node} + {word}");
}
