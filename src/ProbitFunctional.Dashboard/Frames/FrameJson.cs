using System.Text.Json;
using System.Text.Json.Serialization;

namespace ProbitFunctional.Dashboard;

/// <summary>
/// A frame as one line of JSON. The default encoder escapes &lt;, &gt; and &amp;, so the line can stand in a script
/// element. A number that is not finite is null.
/// </summary>
[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, Converters = [typeof(FiniteNumbers)])]
[JsonSerializable(typeof(Frame))]
internal sealed partial class FrameJson : JsonSerializerContext
{
    public static byte[] Of(Frame frame) => JsonSerializer.SerializeToUtf8Bytes(frame, Default.Frame);

    internal sealed class FiniteNumbers : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.Null ? double.NaN : reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
            {
                writer.WriteNumberValue(value);
            }
            else
            {
                writer.WriteNullValue();
            }
        }
    }
}
