using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Distributed;

/// <summary>
/// Writes queries, derivations and answers as JSON, field by field. Orleans' own serializer would need its attributes in
/// the kernels. Only the library's types, collections and numbers can be read, so a message carries no code.
/// </summary>
internal static class PlainData
{
    private static readonly Assembly[] Library = [typeof(Design).Assembly, typeof(Warning).Assembly, typeof(Table).Assembly, typeof(PlainData).Assembly];

    private static readonly JsonSerializerOptions Options = new()
    {
        TypeInfoResolver = new FieldResolver(),
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        MaxDepth = 2048,
        Converters = { new DoublesConverter(), Surrogates.List, Surrogates.Variable, Surrogates.Dispersion, Surrogates.Encoding, Surrogates.Queue, new SubtypeConverter() },
    };

    public static IReadOnlyList<Assembly> Assemblies => Library;

    public static byte[] Write<T>(T value) => Write(value, typeof(T));

    public static byte[] Write(object? value, Type type) => JsonSerializer.SerializeToUtf8Bytes(value, type, Options);

    public static T Read<T>(byte[] bytes) => JsonSerializer.Deserialize<T>(bytes, Options)!;

    /// <summary>How a type is written.</summary>
    public static JsonTypeInfo Contract(Type type) => Options.GetTypeInfo(type);

    private static bool IsWrittenByFields(Type type) =>
        (type.IsValueType && type.IsAssignableTo(typeof(ITuple))) || (Library.Contains(type.Assembly) && type is { IsEnum: false, IsArray: false, IsInterface: false } && !type.IsAssignableTo(typeof(Delegate)));

    private sealed class FieldResolver : DefaultJsonTypeInfoResolver
    {
        public override JsonTypeInfo GetTypeInfo(Type type, JsonSerializerOptions options)
        {
            if (!IsWrittenByFields(type) || options.Converters.Any(converter => converter.CanConvert(type)))
            {
                return base.GetTypeInfo(type, options);
            }

            var contract = JsonTypeInfo.CreateJsonTypeInfo(type, options);
            contract.CreateObject = () => RuntimeHelpers.GetUninitializedObject(type);
            foreach ((int index, FieldInfo field) in Fields(type).Index())
            {
                JsonPropertyInfo property = contract.CreateJsonPropertyInfo(field.FieldType, $"{index}");
                (property.Get, property.Set) = (field.GetValue, field.SetValue);
                contract.Properties.Add(property);
            }

            return contract;
        }

        /// <summary>A token and an observer belong to their process.</summary>
        private static IEnumerable<FieldInfo> Fields(Type? type) => type is null ? [] : Fields(type.BaseType).Concat(type
            .GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly)
            .Where(field => !field.IsDefined(typeof(NonSerializedAttribute)) && field.FieldType != typeof(CancellationToken) && field.FieldType != typeof(IProgress<ReadProgress>))
            .OrderBy(field => field.MetadataToken));
    }
}
