using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace ProbitFunctional.Analyzers.Tests;

/// <summary>Compiles a few top-level statements against the real library, with some values in scope.</summary>
internal static class Snippet
{
    public const string Prelude = """
        global using System;
        global using System.Collections.Generic;
        global using System.Linq;
        global using System.Reactive.Threading.Tasks;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using ProbitFunctional;
        global using Xunit;
        global using static Given;

        public record Voter(int Vote, double Age, double Income);

        public static class Given
        {
            public static readonly Model model = Glm.Probit(new double[,] { { 1 }, { 2 }, { 3 }, { 4 }, { 5 } }, [0, 1, 0, 1, 1]);
            public static readonly Prior prior = Prior.Normal(0, 1);
            public static readonly Posterior posterior = model.WithPrior(prior);
            public static readonly Table table = Table.FromColumns(("y", new[] { 0, 1 }));
            public static readonly Voter[] voters = [];
            public static readonly List<object> seen = [];
            public static readonly System.Reactive.Concurrency.IScheduler Pool = System.Reactive.Concurrency.TaskPoolScheduler.Default;
            public static bool flag;
            public static CancellationToken token;
            public static void Use(object value) => seen.Add(value);
        }
        """;

    public const string Rx = "global using System.Reactive.Linq;";

    public static readonly CSharpCompilationOptions Options = new(OutputKind.ConsoleApplication, concurrentBuild: false);

    public static readonly ImmutableArray<MetadataReference> References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileNameWithoutExtension(path) is "netstandard" or "FSharp.Core" or "MathNet.Numerics" or "xunit.assert"
                or "ProbitFunctional" or "ProbitFunctional.Core" or "ProbitFunctional.Data" or "System.Private.CoreLib" or "System.Runtime"
                or "System.Collections" or "System.Collections.Immutable" or "System.Console" or "System.Data.Common" or "System.Linq"
                or "System.Linq.Expressions" or "System.Reactive" or "System.Threading.Tasks.Parallel" or "Microsoft.CSharp"
                or "System.ComponentModel" or "System.Threading")
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private static readonly CSharpCompilation Empty =
        CSharpCompilation.Create("Snippet", [CSharpSyntaxTree.ParseText(Prelude), CSharpSyntaxTree.ParseText(Rx)], References, Options);

    public static Compilation Compile(string code) => Empty.AddSyntaxTrees(CSharpSyntaxTree.ParseText(code));

    /// <summary>The warnings in the order of the text. A rule that throws fails the test.</summary>
    public static async Task<Diagnostic[]> Warnings(this Compilation compilation, params DiagnosticAnalyzer[] rules)
    {
        var options = new CompilationWithAnalyzersOptions(new([]), null, concurrentAnalysis: false, logAnalyzerExecutionTime: false);
        SyntaxTree tree = compilation.SyntaxTrees.Last();
        var found = await compilation.WithAnalyzers([.. rules], options).GetAnalyzerDiagnosticsAsync();
        Assert.All(found, warning => Assert.True(warning.Id.StartsWith("PF", StringComparison.Ordinal), $"{warning.Descriptor.Description}\n{tree}"));
        return [.. found.OrderBy(warning => warning.Location.SourceSpan.Start)];
    }

    public static void AssertCompiles(this Compilation compilation) =>
        Assert.Empty(compilation.GetDiagnostics().Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error).Select(error => error.ToString()));

    public static string Text(this Diagnostic warning) => warning.GetMessage(CultureInfo.InvariantCulture);

    /// <summary>Runs the code, and gives what it passed to Use.</summary>
    public static List<object> Run(string code)
    {
        using var image = new MemoryStream();
        Assert.True(Compile(code).Emit(image).Success);
        var program = Assembly.Load(image.ToArray());
        program.EntryPoint!.Invoke(null, [Array.Empty<string>()]);
        return (List<object>)program.GetType("Given")!.GetField("seen")!.GetValue(null)!;
    }
}
