using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Text;

namespace ProbitFunctional.Analyzers;

/// <summary>The fix of one rule: new text for the place that its warning's <see cref="Remedy"/> names.</summary>
internal abstract class Fix(string id) : CodeFixProvider
{
    public sealed override ImmutableArray<string> FixableDiagnosticIds { get; } = [id];

    /// <summary>A namespace that the new text needs.</summary>
    protected virtual string? Import => null;

    /// <summary>Each fix is a guess at what was meant, which someone should read; and two may choose the same new name.</summary>
    public sealed override FixAllProvider? GetFixAllProvider() => null;

    public sealed override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        if (await context.Document.GetSemanticModelAsync(context.CancellationToken).ConfigureAwait(false) is not { } model)
        {
            return;
        }

        SyntaxNode root = await model.SyntaxTree.GetRootAsync(context.CancellationToken).ConfigureAwait(false);
        SourceText text = await model.SyntaxTree.GetTextAsync(context.CancellationToken).ConfigureAwait(false);
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            if (Remedy.Of(diagnostic) is { } remedy
                && Rewrite(root.FindNode(remedy.Place.SourceSpan, getInnermostNodeForTie: true), remedy.Word, model) is var (title, replacement))
            {
                SourceText changed = text.WithChanges([.. Imports(model, root, remedy.Place.SourceSpan.Start), new(remedy.Place.SourceSpan, replacement)]);
                context.RegisterCodeFix(CodeAction.Create(title, _ => Task.FromResult(context.Document.WithText(changed)), id), diagnostic);
            }
        }
    }

    /// <summary>The expression with a call after it.</summary>
    protected static string Append(SyntaxNode receiver, string call) =>
        receiver is NameSyntax or InvocationExpressionSyntax or MemberAccessExpressionSyntax or ParenthesizedExpressionSyntax
            ? $"{receiver}.{call}"
            : $"({receiver}).{call}";

    /// <summary>What the editor calls the fix and the new text, or null if there is none.</summary>
    protected abstract (string Title, string Text)? Rewrite(SyntaxNode node, string word, SemanticModel model);

    private IEnumerable<TextChange> Imports(SemanticModel model, SyntaxNode root, int position)
    {
        if (Import is not null && !model.GetImportScopes(position).SelectMany(scope => scope.Imports).Any(import => import.NamespaceOrType.ToDisplayString() == Import))
        {
            var unit = (CompilationUnitSyntax)root;
            string lineEnd = root.DescendantTrivia().FirstOrDefault(trivia => trivia.IsKind(SyntaxKind.EndOfLineTrivia)).ToString();
            int start = unit.Usings.FirstOrDefault(import => import.GlobalKeyword.RawKind == 0)?.SpanStart
                ?? unit.Usings.LastOrDefault()?.FullSpan.End ?? unit.Externs.LastOrDefault()?.FullSpan.End ?? 0;
            yield return new(new(start, 0), $"using {Import};{lineEnd}");
        }
    }
}
