using System.Globalization;

namespace ProbitFunctional.Analyzers;

/// <summary>PF0003: a constant breaks the range that an attribute declares for its parameter or property.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class ArgumentOutOfRange() : Rule(
    Id, "A constant argument is out of range", "'{0}' must be {1}, but is {2}", OperationKind.Argument, OperationKind.SimpleAssignment)
{
    public const string Id = "PF0003";

    protected override void Analyze(OperationAnalysisContext context)
    {
        (ISymbol? target, IOperation? value) = context.Operation switch
        {
            IArgumentOperation { ArgumentKind: not ArgumentKind.DefaultValue } argument => ((ISymbol?)argument.Parameter, argument.Value),
            ISimpleAssignmentOperation { Target: IPropertyReferenceOperation setting } assignment => (setting.Property, assignment.Value),
            _ => (null, null),
        };
        foreach (AttributeData range in target?.GetAttributes().Where(attribute => Library.Owns(attribute.AttributeClass)) ?? [])
        {
            foreach (IOperation element in Elements(value!.Bare()))
            {
                if (element.Bare().ConstantValue.Value is (double or float or long or int or short or sbyte or byte) and IConvertible constant
                    && Broken(range, constant.ToDouble(CultureInfo.InvariantCulture)) is { } demand
                    && !element.IsExpectedToThrow())
                {
                    Report(context, element.Syntax.GetLocation(), null, target!.Name, demand, constant.ToString(CultureInfo.InvariantCulture));
                }
            }
        }
    }

    /// <summary>The range in the words of the run-time error, if the number is outside it.</summary>
    private static string? Broken(AttributeData range, double number) => range.AttributeClass!.Name switch
    {
        "PositiveAttribute" when number is not (> 0 and < double.PositiveInfinity) => "a finite number above zero",
        "ProbabilityAttribute" when number is not (> 0 and < 1) => "between 0 and 1, such as 0.95",
        "AtLeastAttribute" when range.ConstructorArguments.FirstOrDefault().Value is int minimum && number < minimum =>
            FormattableString.Invariant($"at least {minimum}"),
        _ => null,
    };

    /// <summary>A range that is declared for a list holds for each of its elements.</summary>
    private static ImmutableArray<IOperation> Elements(IOperation value) => value switch
    {
        ICollectionExpressionOperation list => list.Elements,
        IArrayCreationOperation { Initializer: { } array } => array.ElementValues,
        _ => [value],
    };
}
