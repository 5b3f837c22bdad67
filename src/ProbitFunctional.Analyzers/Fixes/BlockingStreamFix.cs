using System.Composition;
using Microsoft.CodeAnalysis.CodeFixes;

namespace ProbitFunctional.Analyzers;

/// <summary>Moves an endless stream's work out of Subscribe, by giving it a scheduler.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
internal sealed class BlockingStreamFix() : Fix(EndlessStream.Id)
{
    protected override string Import => "System.Reactive.Concurrency";

    protected override (string Title, string Text)? Rewrite(SyntaxNode node, string word, SemanticModel model)
    {
        // The overload with a number of chains takes no scheduler, so that number would have to move into options.
        if (word != EndlessStream.Scheduler
            || model.GetOperation(node) is not IInvocationOperation source
            || source.Arguments.Any(argument => argument is { ArgumentKind: ArgumentKind.Explicit, Parameter.Name: "chains" or "scheduler" }))
        {
            return null;
        }

        string call = node.ToString(), options = source.Argument("options") is null ? ", options: new()" : "";
        return ("Run the stream on the thread pool", $"{call.Substring(0, call.Length - 1)}{options}, scheduler: TaskPoolScheduler.Default)");
    }
}
