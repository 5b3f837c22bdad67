global using System.Collections.Immutable;
global using Microsoft.CodeAnalysis;
global using Microsoft.CodeAnalysis.CSharp;
global using Microsoft.CodeAnalysis.CSharp.Syntax;
global using Microsoft.CodeAnalysis.Diagnostics;
global using Microsoft.CodeAnalysis.Operations;

namespace ProbitFunctional.Analyzers;

/// <summary>One warning, found by looking at operations of some kinds.</summary>
internal abstract class Rule(string id, string title, string message, params OperationKind[] kinds) : DiagnosticAnalyzer
{
    public sealed override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [
        new(id, title, message, "Usage", DiagnosticSeverity.Warning, true, $"See docs/analyzer/{id}.md in the ProbitFunctional repository."),
    ];

    public sealed override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterOperationAction(Analyze, kinds);
    }

    protected abstract void Analyze(OperationAnalysisContext context);

    protected void Report(OperationAnalysisContext context, Location place, Remedy? remedy, params object[] arguments) =>
        context.ReportDiagnostic(Diagnostic.Create(
            SupportedDiagnostics[0], place, remedy is null ? [] : [remedy.Place], remedy?.Properties, arguments));
}
