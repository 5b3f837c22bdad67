using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace ProbitFunctional.Analyzers.Tests;

/// <summary>An assembly's public types and members as the compiler sees them, one to a line.</summary>
internal static class Listing
{
    private static readonly SymbolDisplayFormat Format = new(
        typeQualificationStyle: SymbolDisplayTypeQualificationStyle.NameAndContainingTypesAndNamespaces,
        genericsOptions: SymbolDisplayGenericsOptions.IncludeTypeParameters | SymbolDisplayGenericsOptions.IncludeTypeConstraints,
        memberOptions: SymbolDisplayMemberOptions.IncludeContainingType | SymbolDisplayMemberOptions.IncludeParameters | SymbolDisplayMemberOptions.IncludeType
            | SymbolDisplayMemberOptions.IncludeModifiers | SymbolDisplayMemberOptions.IncludeConstantValue,
        parameterOptions: SymbolDisplayParameterOptions.IncludeType | SymbolDisplayParameterOptions.IncludeName
            | SymbolDisplayParameterOptions.IncludeDefaultValue | SymbolDisplayParameterOptions.IncludeModifiers,
        propertyStyle: SymbolDisplayPropertyStyle.ShowReadWriteDescriptor,
        kindOptions: SymbolDisplayKindOptions.IncludeTypeKeyword,
        miscellaneousOptions: SymbolDisplayMiscellaneousOptions.UseSpecialTypes | SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier);

    /// <summary>A program with no text, which refers to every package and all that they need.</summary>
    public static CSharpCompilation Everything { get; } = CSharpCompilation.Create(
        "Program",
        references: ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator).Select(path => MetadataReference.CreateFromFile(path)));

    public static string[] Of(string assembly) =>
        [.. Lines(Everything.SourceModule.ReferencedAssemblySymbols.Single(symbol => symbol.Name == assembly).GlobalNamespace)];

    private static IEnumerable<string> Lines(INamespaceOrTypeSymbol owner) => owner.GetMembers()
        .Where(member => member.DeclaredAccessibility is Accessibility.Public or Accessibility.Protected && member is not IMethodSymbol { AssociatedSymbol: not null })
        .OrderBy(member => member.ToDisplayString(), StringComparer.Ordinal)
        .SelectMany(member => member switch
        {
            INamespaceSymbol space => Lines(space),
            INamedTypeSymbol type => Lines(type).Prepend(Declaration(type)),
            _ => ["    " + member.ToDisplayString(Format) + Marks(member)],
        });

    private static string Declaration(INamedTypeSymbol type) =>
        (type.IsStatic ? "static " : type.IsSealed ? "sealed " : "") + type.ToDisplayString(Format)
        + " : " + string.Join(", ", type.Interfaces.Prepend(type.BaseType).OfType<ISymbol>().Select(parent => parent.ToDisplayString())) + Marks(type);

    /// <summary>The attributes that change how F# code names or calls the member.</summary>
    private static string Marks(ISymbol member) => string.Concat(member.GetAttributes()
        .Where(mark => mark.AttributeClass?.Name is "AutoOpenAttribute" or "RequireQualifiedAccessAttribute" or "CompilationArgumentCountsAttribute")
        .Select(mark => $" [{mark.ToString()!.Replace("Microsoft.FSharp.Core.", "", StringComparison.Ordinal)}]"));
}
