using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using ProbitFunctional.Cli.Streams;
using ProbitFunctional.Data;
using ProbitFunctional.Formulas;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Cli.Results;

/// <summary>One JSON object, written to standard output as it grows.</summary>
internal sealed class JsonResult
{
    private const int BlockBytes = 1 << 16;

    private readonly ArrayBufferWriter<byte> buffer = new();
    private readonly Utf8JsonWriter writer;
    private readonly StandardOutput output;

    private JsonResult(Utf8JsonWriter writer, StandardOutput output)
    {
        writer.Reset(buffer);
        this.writer = writer;
        this.output = output;
    }

    public static void Print(StandardOutput output, Action<JsonResult> fields)
    {
        // The strict encoder would turn a formula's + into \u002B.
        using var writer = new Utf8JsonWriter(Stream.Null, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        var json = new JsonResult(writer, output);
        writer.WriteStartObject();
        fields(json);
        writer.WriteEndObject();
        writer.Flush();
        json.buffer.Write("\n"u8);
        json.Send();
    }

    public void Add(string name, string? text)
    {
        if (text is not null && SafeText.Terminal(text) != text)
        {
            // The relaxed encoder lets through the marks that reorder a terminal's line.
            writer.WriteString(name, JsonEncodedText.Encode(System.Text.Encoding.UTF8.GetBytes(text)));
        }
        else
        {
            writer.WriteString(name, text);
        }
    }

    public void Add(string name, double value)
    {
        if (double.IsFinite(value))
        {
            writer.WriteNumber(name, value);
        }
        else
        {
            writer.WriteNull(name);
        }
    }

    public void Add(string name, long value) => writer.WriteNumber(name, value);

    public void Add(params ReadOnlySpan<(string Name, double Value)> numbers)
    {
        foreach ((string name, double value) in numbers)
        {
            Add(name, value);
        }
    }

    /// <summary>An object with a number for each key. The keys are users' text.</summary>
    public void Add(string name, IReadOnlyList<string> keys, double[] values)
    {
        writer.WriteStartObject(name);
        foreach ((string key, double value) in keys.Zip(values))
        {
            writer.WritePropertyName(JsonEncodedText.Encode(key, SafeText.Terminal(key) == key ? writer.Options.Encoder : null));
            if (double.IsFinite(value))
            {
                writer.WriteNumberValue(value);
            }
            else
            {
                writer.WriteNullValue();
            }
        }

        writer.WriteEndObject();
    }

    /// <summary>An array with an object for each row.</summary>
    public void Add<T>(string name, IEnumerable<T> rows, Action<T> fields)
    {
        writer.WriteStartArray(name);
        foreach (T row in rows)
        {
            writer.WriteStartObject();
            fields(row);
            writer.WriteEndObject();
            if (buffer.WrittenCount + writer.BytesPending >= BlockBytes)
            {
                Send();
            }
        }

        writer.WriteEndArray();
    }

    public void AddObject(string name, Action fields)
    {
        writer.WriteStartObject(name);
        fields();
        writer.WriteEndObject();
    }

    public void Add(Status status) => Add("status", SavedModels.Statuses[(int)status]);

    public void Add(IEnumerable<Warning> warnings) => Add("warnings", warnings, warning =>
    {
        Add("code", warning.Code);
        Add("message", warning.Message);
    });

    /// <summary>What was modelled, and from which rows.</summary>
    public void Add(Model model)
    {
        Add(model.Design.Family, model.Formula, model.SuccessLevel);
        Add("response", model.ResponseName);
        Add("rows", model.Rows);
        Add("observations", model.Observations);
        Add("droppedRows", model.DroppedRows);
    }

    public void Add(FamilyKernel family, string? formula, string? successLevel)
    {
        Add("family", family.Name);
        if (family.LinkName is { } link)
        {
            Add("link", link);
        }

        if (family.IsQuasi)
        {
            writer.WriteBoolean("quasi", true);
        }

        if (family.Levels.Count > 0)
        {
            writer.WriteStartArray("levels");
            foreach (string level in family.Levels)
            {
                writer.WriteStringValue(JsonEncodedText.Encode(System.Text.Encoding.UTF8.GetBytes(level)));
            }

            writer.WriteEndArray();
        }

        Add("formula", formula);
        Add("successLevel", successLevel);
    }

    private void Send()
    {
        writer.Flush();
        output.Write(buffer.WrittenSpan);
        buffer.ResetWrittenCount();
    }
}
