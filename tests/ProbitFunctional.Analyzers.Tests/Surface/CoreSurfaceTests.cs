using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace ProbitFunctional.Analyzers.Tests;

/// <summary>PublicApiAnalyzers cannot see an F# project. This test does its job for the core, from the compiled assembly.</summary>
public sealed class CoreSurfaceTests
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

    [Fact]
    public void The_public_surface_of_the_core_is_the_approved_one()
    {
        IAssemblySymbol core = CSharpCompilation.Create(null, references: Snippet.References).SourceModule.ReferencedAssemblySymbols
            .Single(assembly => assembly.Name == "ProbitFunctional.Core");
        string[] found = [.. Lines(core.GlobalNamespace)], approved = File.ReadAllLines("PublicAPI.txt");
        File.WriteAllLines("PublicAPI.Found.txt", found);

        string[] changes = [.. approved.Except(found).Select(line => "- " + line), .. found.Except(approved).Select(line => "+ " + line)];
        Assert.True(changes.Length == 0, $"If these changes are meant, run .ci/public-api.\n{string.Join('\n', changes)}");
    }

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
