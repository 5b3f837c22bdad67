using ProbitFunctional.Formulas;

namespace ProbitFunctional.Analyzers;

/// <summary>PF0004: the library's own parser refuses a constant formula.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class MalformedFormula() : Rule(Id, "A formula does not parse", "Formula, character {0}: {1}", OperationKind.Invocation)
{
    public const string Id = "PF0004";

    protected override void Analyze(OperationAnalysisContext context)
    {
        if (ConstantText.FormulaOf(context.Operation) is { } formula && FormulaParser.Parse(formula.Value).Error is { } error)
        {
            Report(context, formula.Find(error.Position, error.Length) ?? formula.Place, null, error.Position + 1, error.Message);
        }
    }
}
