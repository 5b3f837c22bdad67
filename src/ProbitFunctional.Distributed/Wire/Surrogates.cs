using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using ProbitFunctional.Formulas;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Distributed;

/// <summary>For the types that hold functions or the runtime's own state: what is sent in their place, and how they are made again.</summary>
internal static class Surrogates
{
    public static JsonConverter List { get; } = new As<List<double>, double[]>(list => [.. list], numbers => [.. numbers]);

    public static JsonConverter Variable { get; } = new As<Variable, (Node Node, Binder Binder, Category? Category)>(
        variable => (variable.Node, variable.Binder, variable.Category), sent => new(sent.Node, sent.Binder, sent.Category));

    public static JsonConverter Dispersion { get; } = new As<WithDispersion, FamilyKernel>(family => family.Mean, mean => (WithDispersion)mean.WithDispersion()!);

    public static JsonConverter Encoding { get; } = new As<Encoding, int>(
        encoding => encoding.CodePage, page => CodePagesEncodingProvider.Instance.GetEncoding(page) ?? System.Text.Encoding.GetEncoding(page));

    public static JsonConverter Queue { get; } = new As<PriorityQueue<Condition, double>, (Condition, double)[]>(queue => [.. queue.UnorderedItems], items => new(items));

    private sealed class As<T, TSent>(Func<T, TSent> send, Func<TSent, T> receive) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => receive(JsonSerializer.Deserialize<TSent>(ref reader, options)!);

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => JsonSerializer.Serialize(writer, send(value), options);
    }
}

/// <summary>Numbers go as their bytes, which is exact and quick.</summary>
internal sealed class DoublesConverter : JsonConverter<double[]>
{
    public override double[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        MemoryMarshal.Cast<byte, double>(reader.GetBytesFromBase64()).ToArray();

    // One value may not exceed 125 MB, but its segments together may.
    public override void Write(Utf8JsonWriter writer, double[] value, JsonSerializerOptions options)
    {
        const int Segment = 3 << 20;
        ReadOnlySpan<byte> rest = MemoryMarshal.AsBytes(value.AsSpan());
        for (; rest.Length > Segment; rest = rest[Segment..])
        {
            writer.WriteBase64StringSegment(rest[..Segment], isFinalSegment: false);
        }

        writer.WriteBase64StringSegment(rest, isFinalSegment: true);
    }
}
