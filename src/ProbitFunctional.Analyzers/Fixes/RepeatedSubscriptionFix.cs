using System.Composition;
using Microsoft.CodeAnalysis.CodeFixes;

namespace ProbitFunctional.Analyzers;

/// <summary>Shares the stream where it is made, by the operators that the rule found safe.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
internal sealed class RepeatedSubscriptionFix() : Fix(RepeatedSubscription.Id)
{
    protected override string Import => "System.Reactive.Linq";

    protected override (string Title, string Text)? Rewrite(SyntaxNode node, string word, SemanticModel model) =>
        ($"Share the stream with {word}", Append(node, word));
}
