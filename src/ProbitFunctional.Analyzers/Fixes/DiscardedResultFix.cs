using System.Composition;
using Microsoft.CodeAnalysis.CodeFixes;

namespace ProbitFunctional.Analyzers;

/// <summary>Assigns the result to the variable that it updates, or else to a new one.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
internal sealed class DiscardedResultFix() : Fix(DiscardedResult.Id)
{
    protected override (string Title, string Text)? Rewrite(SyntaxNode node, string word, SemanticModel model)
    {
        if (word.Length > 0)
        {
            return ($"Assign the result to '{word}'", $"{word} = {node}");
        }

        // The body of an if or a loop cannot be a declaration.
        if (node is not ExpressionStatementSyntax { Parent: BlockSyntax or GlobalStatementSyntax or SwitchSectionSyntax } statement
            || model.GetTypeInfo(statement.Expression).Type?.Name is not { Length: > 0 } type)
        {
            return null;
        }

        var taken = model.SyntaxTree.GetRoot().DescendantTokens().Select(token => token.ValueText).ToImmutableHashSet();
        string stem = char.ToLowerInvariant(type[0]) + type.Substring(1);
        string name = Enumerable.Range(2, taken.Count).Select(number => $"{stem}{number}").Prepend(stem).First(free => !taken.Contains(free));
        return ($"Keep the result in '{name}'", $"var {name} = {node}");
    }
}
