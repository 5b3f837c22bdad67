using ProbitFunctional.Formulas;

namespace ProbitFunctional.Analyzers;

/// <summary>PF0005: a constant formula over records names a column that their type lacks.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class UnknownMember() : Rule(
    Id, "A formula names a member that the row type lacks", "'{0}' has no public property or field '{1}'. {2}", OperationKind.Invocation)
{
    public const string Id = "PF0005";

    private const int MostListed = 12;

    protected override void Analyze(OperationAnalysisContext context)
    {
        if (ConstantText.FormulaOf(context.Operation) is not { } formula
            || RowType((IInvocationOperation)context.Operation) is not { } row
            || Columns(row) is not { Length: > 0 } columns
            || FormulaParser.Parse(formula.Value).Value is not { } syntax)
        {
            return;
        }

        foreach (Node name in syntax.Names.Where(name => !columns.Any(column => MayBe(column, name.Text.Trim()))))
        {
            Location? place = formula.Find(name.Position, name.Length);
            string? nearest = row.IsTupleType ? null : NearestName.Find(name.Text, columns);
            string advice = row.IsTupleType ? "The names of a tuple's elements do not exist at run time, so use a record."
                : nearest is not null ? $"Did you mean '{nearest}'?"
                : $"It has {string.Join(", ", columns.Take(MostListed))}{(columns.Length > MostListed ? " and more" : "")}.";
            Remedy? remedy = place is null || nearest is null ? null : new(place, FormulaPrinter.Name(nearest));
            Report(context, place ?? formula.Place, remedy, row.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat), name.Text, advice);
        }
    }

    /// <summary>A table matches an accented name in either of its spellings.</summary>
    private static bool MayBe(string column, string name) => column == name || Composed(column) == Composed(name);

    /// <summary>Surrogates and noncharacters are left out, since they can make Normalize throw.</summary>
    private static string Composed(string name) => new string([.. name.Where(c => !char.IsSurrogate(c) && c < '\uFDD0')]).Normalize();

    private static INamedTypeSymbol? RowType(IInvocationOperation call)
    {
        IInvocationOperation? reader = call.Argument("rows") is not null ? call : Library.Call(call.Argument("table")?.Origin());
        return reader?.Argument("rows") is null ? null : reader.TargetMethod.TypeArguments.FirstOrDefault() as INamedTypeSymbol;
    }

    /// <summary>The members that reflection finds at run time, or none if the type is not wholly known.</summary>
    private static string[] Columns(INamedTypeSymbol row)
    {
        List<INamedTypeSymbol> owners = [row, .. row.TypeKind == TypeKind.Interface ? row.AllInterfaces : []];
        for (INamedTypeSymbol? parent = row.BaseType; parent is not null; parent = parent.BaseType)
        {
            owners.Add(parent);
        }

        bool isList = row.AllInterfaces.Any(type => type.SpecialType == SpecialType.System_Collections_IEnumerable);
        return isList || owners.Any(owner => owner.TypeKind == TypeKind.Error)
            ? []
            : [.. owners.SelectMany(owner => owner.GetMembers()).Where(IsColumn).Select(member => member.Name).Distinct()];
    }

    private static bool IsColumn(ISymbol member) => member is { IsStatic: false, DeclaredAccessibility: Accessibility.Public } and
        (IFieldSymbol { IsExplicitlyNamedTupleElement: false }
        or IPropertySymbol { IsIndexer: false, GetMethod.DeclaredAccessibility: Accessibility.Public, Type.IsRefLikeType: false });
}
