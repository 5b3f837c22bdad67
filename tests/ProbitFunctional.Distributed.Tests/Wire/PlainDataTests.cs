using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using ProbitFunctional.Formulas;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Distributed.Tests;

public sealed class PlainDataTests
{
    private static readonly Type[] Library = [.. PlainData.Assemblies.SelectMany(assembly => assembly.GetTypes())];

    [Fact]
    public void Every_query_derivation_and_answer_is_plain_data()
    {
        HashSet<Type> seen = [];
        IEnumerable<string> Faults(Type type, string path)
        {
            if (!seen.Add(type = Nullable.GetUnderlyingType(type) ?? type) || type.IsPrimitive || type.IsEnum || type == typeof(string) || type == typeof(Encoding) || type == typeof(Variable) || type == typeof(WithDispersion))
            {
                return [];
            }

            // A user's family is refused before anything is sent, and the tests of fits send each generic one.
            if (type is { IsAbstract: true, IsInterface: false })
            {
                return Library.Where(other => other.IsSubclassOf(type) && other is { IsAbstract: false, ContainsGenericParameters: false, Name: not (nameof(Relinked) or nameof(ScalarDistribution)) })
                    .SelectMany(other => Faults(other, other.Name));
            }

            JsonTypeInfo contract = PlainData.Contract(type);
            IEnumerable<Type> held = type.IsArray ? [type.GetElementType()!]
                : contract.Kind == JsonTypeInfoKind.Object ? contract.Properties.Select(property => property.PropertyType)
                : type.GenericTypeArguments;
            bool isPlain = type.IsArray || type.Namespace!.StartsWith("System.Collections.", StringComparison.Ordinal)
                || (contract.Kind == JsonTypeInfoKind.Object && type.IsSealed && (Library.Contains(type) || type.Name.StartsWith("ValueTuple", StringComparison.Ordinal)));
            return isPlain ? held.Concat(AnswerOf(type)).SelectMany(inner => Faults(inner, $"{path}/{inner.Name}")) : [path];
        }

        Assert.Empty(Faults(typeof(Query), "").Concat(Faults(typeof(Derivation), "")));
        Assert.Contains(typeof(SeparationScan), seen);
    }

    [Fact]
    public void Numbers_arrive_bit_for_bit()
    {
        double[] numbers = [0.1, -0.0, double.Epsilon, double.MaxValue, double.NegativeInfinity, .. Enumerable.Range(1, 500_000).Select(k => 1.0 / k)];

        Assert.Equal(numbers.Select(BitConverter.DoubleToInt64Bits), PlainData.Read<double[]>(PlainData.Write(numbers)).Select(BitConverter.DoubleToInt64Bits));
        Assert.Equal((1.0 / 3, double.NaN), PlainData.Read<(double, double)>(PlainData.Write((1.0 / 3, double.NaN))));
    }

    [Theory]
    [InlineData("System.Text.StringBuilder")]
    [InlineData("System.Text.StringBuilder, System.Private.CoreLib")]
    [InlineData("ProbitFunctional.Kernels.SpillFile")]
    public void A_message_can_name_no_type_but_the_librarys_own_queries(string type) =>
        Assert.Throws<JsonException>(() => PlainData.Read<Query>(Encoding.UTF8.GetBytes($"[[\"{type}\"],{{}}]")));

    private static IEnumerable<Type> AnswerOf(Type type) =>
        type.IsSubclassOf(typeof(Query)) && System.Runtime.CompilerServices.RuntimeHelpers.GetUninitializedObject(type) is Query query ? [query.AnswerType] : [];
}
