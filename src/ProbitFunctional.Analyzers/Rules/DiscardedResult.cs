namespace ProbitFunctional.Analyzers;

/// <summary>PF0001: a statement that is only a pure call.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class DiscardedResult() : Rule(
    Id, "The result of a pure call is discarded", "The result of '{0}' is discarded. {1}", OperationKind.ExpressionStatement)
{
    public const string Id = "PF0001";

    private static readonly string[] ImmutableTypes = ["Model", "FitState", "Posterior", "ChainState", "Prior", "Proposal", "StopRule", "Settings"];

    private static readonly string[] Queries =
    [
        "Predict", "Mean", "ToPredictor", "Effects", "Margins", "Doses", "Evaluate", "Profile", "Tests", "LeaveOneOut",
        "Covariance", "FittedValues", "DevianceResiduals", "PearsonResiduals",
    ];

    protected override void Analyze(OperationAnalysisContext context)
    {
        var statement = (IExpressionStatementOperation)context.Operation;
        IOperation value = statement.Operation is IConditionalAccessOperation access ? access.WhenNotNull : statement.Operation;

        // Whoever turns a lambda's value into an Action does so to run it, most often in a test.
        if (value is not IInvocationOperation call
            || statement.Syntax.Parent is LambdaExpressionSyntax
            || Advice(call) is not { } advice
            || statement.IsExpectedToThrow()
            || statement.IsValidation())
        {
            return;
        }

        Remedy? remedy = Library.Owns(call.Type) && statement.Operation == call && statement.Syntax is ExpressionStatementSyntax
            ? new(statement.Syntax.GetLocation(), Updated(call)?.Syntax.ToString() ?? "")
            : null;
        Report(context, statement.Operation.Syntax.GetLocation(), remedy, call.TargetMethod.Name, advice);
    }

    private static string? Advice(IInvocationOperation call) =>
        IsIdleStream(call) ? "A stream does no work until something subscribes to it."
        : !Library.Owns(call.TargetMethod) ? null
        : call.TargetMethod.Name is "States" or "StatesAsync" or "DrawsAsync" or "SummariesAsync" ? "The sequence does no work until it is enumerated."
        : !call.TargetMethod.ReturnsVoid && Queries.Contains(call.TargetMethod.Name) ? "The call changes nothing: it only computes its result."
        : Library.Is(call.Type, ImmutableTypes) ? $"The call changes nothing: it returns a new {call.Type!.Name}."
        : null;

    /// <summary>AutoConnect(0) is the one operator that subscribes by itself.</summary>
    private static bool IsIdleStream(IOperation value) => Streams.IsSource(value)
        || (Streams.IsStream(value.Type) && Streams.Operator(value) is { TargetMethod.Name: not "AutoConnect" } call && IsIdleStream(call.Upstream().Origin()));

    /// <summary>The variable that the caller meant to change, such as the state that a step was given.</summary>
    private static IOperation? Updated(IInvocationOperation call) =>
        call.Inputs().FirstOrDefault(input => Values.Same(input.Type, call.Type)) is
            (ILocalReferenceOperation { Local: { IsForEach: false, IsUsing: false, RefKind: RefKind.None } }
            or IParameterReferenceOperation { Parameter.RefKind: RefKind.None or RefKind.Ref }
            or IFieldReferenceOperation { Field.IsReadOnly: false, Instance: null or IInstanceReferenceOperation }) and var variable
            ? variable
            : null;
}
