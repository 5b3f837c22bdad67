using ProbitFunctional.Formulas;

namespace ProbitFunctional.Analyzers;

/// <summary>PF0005: a constant formula over records, or an option beside it, names a column that their type lacks.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class UnknownMember() : Rule(
    Id, "A formula or an option names a member that the row type lacks", "'{0}' has no public property or field '{1}'. {2}", OperationKind.Invocation)
{
    public const string Id = "PF0005";

    private const int MostListed = 12;

    private static readonly string[] ColumnOptions = ["Weights", "SamplingWeights", "Trials", "Cluster"];

    protected override void Analyze(OperationAnalysisContext context)
    {
        if (Library.Call(context.Operation) is not { } call
            || call.Argument("formula") is null
            || RowType(call) is not { } row
            || Columns(row) is not { Length: > 0 } columns)
        {
            return;
        }

        void Check(ConstantText text, string name, int position, int length, Func<string, string> spell)
        {
            if (!columns.Any(column => MayBe(column, name.Trim())))
            {
                Location? place = text.Find(position, length);
                string? nearest = row.IsTupleType ? null : NearestName.Find(name, columns);
                string advice = row.IsTupleType ? "The names of a tuple's elements do not exist at run time, so use a record."
                    : nearest is not null ? $"Did you mean '{nearest}'?"
                    : $"It has {string.Join(", ", columns.Take(MostListed))}{(columns.Length > MostListed ? " and more" : "")}.";
                Remedy? remedy = place is null || nearest is null || length == 0 ? null : new(place, spell(nearest));
                Report(context, place ?? text.Place, remedy, row.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat), name, advice);
            }
        }

        if (ConstantText.FormulaOf(call) is { } formula && FormulaParser.Parse(formula.Value).Value is { } syntax)
        {
            foreach (Node name in syntax.Names)
            {
                Check(formula, name.Text, name.Position, name.Length, FormulaPrinter.Name);
            }
        }

        foreach (ConstantText option in OptionColumns(call))
        {
            Check(option, option.Value, 0, option.Value.Length, name => name);
        }
    }

    /// <summary>The constant names of columns in options that are made in this method.</summary>
    private static IEnumerable<ConstantText> OptionColumns(IInvocationOperation call)
    {
        IObjectOrCollectionInitializerOperation? settings = call.Argument("options")?.Origin() switch
        {
            IObjectCreationOperation made => made.Initializer,
            IWithOperation changed => changed.Initializer,
            _ => null,
        };
        return settings is null || call.IsExpectedToThrow() ? [] : settings.Initializers.OfType<ISimpleAssignmentOperation>()
            .Where(setting => setting.Target is IPropertyReferenceOperation target && ColumnOptions.Contains(target.Property.Name))
            .Select(setting => ConstantText.Of(setting.Value))
            .OfType<ConstantText>();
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
