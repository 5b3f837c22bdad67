using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace ProbitFunctional.Distributed;

/// <summary>Writes a value of one of the library's abstract types as [[type, type arguments…], value].</summary>
internal sealed class SubtypeConverter : JsonConverterFactory
{
    private static readonly ConcurrentDictionary<string, Type> Known = [];

    public override bool CanConvert(Type typeToConvert) => typeToConvert is { IsAbstract: true, IsInterface: false } && PlainData.Assemblies.Contains(typeToConvert.Assembly);

    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        (JsonConverter)Activator.CreateInstance(typeof(Of<>).MakeGenericType(typeToConvert))!;

    private static void WriteType(Utf8JsonWriter writer, Type type)
    {
        writer.WriteStartArray();
        writer.WriteStringValue((type.IsGenericType ? type.GetGenericTypeDefinition() : type).FullName);
        Array.ForEach(type.GenericTypeArguments, argument => WriteType(writer, argument));
        writer.WriteEndArray();
    }

    private static Type ReadType(ref Utf8JsonReader reader)
    {
        reader.Read();
        Type type = Known.GetOrAdd(reader.GetString()!, Find);
        List<Type> arguments = [];
        while (reader.Read() && reader.TokenType == JsonTokenType.StartArray)
        {
            arguments.Add(ReadType(ref reader));
        }

        return arguments.Count == 0 ? type : type.MakeGenericType([.. arguments]);
    }

    // Brackets and commas would let a name load another assembly.
    private static Type Find(string name) =>
        PlainData.Assemblies.Where(_ => !name.AsSpan().ContainsAny("[,*&")).Select(assembly => assembly.GetType(name)).FirstOrDefault(type => type is not null)
        ?? throw new JsonException("A message names a type that is not the library's.");

    private sealed class Of<TBase> : JsonConverter<TBase>
    {
        public override TBase Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            reader.Read();
            Type type = ReadType(ref reader);
            reader.Read();
            var value = type.IsSubclassOf(typeof(TBase)) && !type.IsAbstract
                ? (TBase)JsonSerializer.Deserialize(ref reader, type, options)!
                : throw new JsonException($"A message names a type that is no {typeof(TBase).Name}.");
            reader.Read();
            return value;
        }

        public override void Write(Utf8JsonWriter writer, TBase value, JsonSerializerOptions options)
        {
            writer.WriteStartArray();
            WriteType(writer, value!.GetType());
            JsonSerializer.Serialize(writer, value, value.GetType(), options);
            writer.WriteEndArray();
        }
    }
}
