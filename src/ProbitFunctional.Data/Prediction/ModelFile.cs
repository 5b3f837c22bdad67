using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using ProbitFunctional.Data;

namespace ProbitFunctional.Formulas;

/// <summary>Reads and writes a saved model as JSON.</summary>
internal static class ModelFile
{
    public static void Write(SavedModel model, Stream stream)
    {
        if (model.UsersFamily is { } own)
        {
            throw new BadInputException($"A {own.Description} model runs your own code, which a file cannot hold, so it cannot be saved. It still predicts in this process.");
        }

        // The file is never part of a page, so + and letters with accents may stay legible.
        var options = new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var writer = new Utf8JsonWriter(stream, options))
        {
            JsonSerializer.Serialize(writer, model with { Checksum = Checksum(model) }, SavedModelJson.Default.SavedModel);
        }

        stream.WriteByte((byte)'\n');
    }

    /// <summary>The model in a stream, with its coding. <paramref name="name"/> is what messages call the stream.</summary>
    public static (SavedModel Model, Coding Coding) Read(Stream stream, string name)
    {
        string subject = SafeText.Terminal(name);
        try
        {
            SavedModel model = JsonSerializer.Deserialize(stream, SavedModelJson.Default.SavedModel) ?? throw new InvalidDataException("it holds only null");
            SavedModelChecks.Check(model);
            Coding coding = SavedModels.CodingOf(model);
            SavedModelChecks.CheckNumbers(model, SavedModels.FamilyOf(model), coding.Names.Length);
            return model.Checksum is null || model.Checksum == Checksum(model)
                ? (model, coding)
                : throw new InvalidDataException("its contents do not match its checksum");
        }
        catch (NewerVersionException newer)
        {
            throw new BadInputException(
                $"{subject} has format version {newer.Message}, which is newer than this release reads ({SavedModel.CurrentVersion}). Update ProbitFunctional to open it.");
        }
        catch (OutOfMemoryException error)
        {
            throw new BadInputException($"{subject} is too large for the memory that the runtime allows. Allow more, or save a posterior with fewer draws.", error);
        }
        catch (Exception error) when (error is JsonException or InvalidDataException or BadInputException)
        {
            throw new BadInputException(
                $"{subject} is damaged, or is not a saved model: {Reason(error)}. Give a file that {Setting.Name("Predictor.Save")} wrote, or save the model again.", error);
        }
    }

    private static string Reason(Exception error) => error switch
    {
        JsonException { Path: { } path, LineNumber: { } line } json when json.InnerException is not JsonException && path != "$" =>
            $"{SafeText.Name(path.TrimStart('$', '.'))}, at line {line + 1}, lacks a field or has the wrong type",
        JsonException { InnerException: JsonException } json => $"its JSON is wrong or ends early at line {json.LineNumber + 1}",
        JsonException => "it lacks a field that every saved model has",
        BadInputException => "its formula and levels give no model",
        _ => error.Message,
    };

    /// <summary>
    /// FNV-1a over the values that decide a prediction, and not over the file's bytes, so that a tool may reformat the
    /// JSON. It finds accidents, such as a changed digit; it is no signature.
    /// </summary>
    private static string Checksum(SavedModel model)
    {
        const ulong Basis = 14695981039346656037, Prime = 1099511628211;
        string[] texts =
        [
            model.Family, model.Status, model.SuccessLevel ?? "", .. model.Names, model.Formula?.Text ?? "",
            .. model.Formula?.Categories.SelectMany(category => category.Levels.Prepend(category.Kind)) ?? [],
            .. new[] { model.Link, model.Quasi == true ? "quasi" : null }.OfType<string>(), .. model.Levels ?? [],
        ];
        double[][] numbers =
        [
            [model.Level, model.Arrays?.Intercept == true ? 1 : 0, model.Arrays?.Offset == true ? 1 : 0],
            .. model.Fit is { } fit ? [fit.Estimates, .. fit.CovarianceRoot, .. fit.Aliases, fit.ColumnSizes] : model.Posterior!.Draws,
            .. model.Formula?.Learned?.Select(call => call.Values) ?? [],
            [.. new[] { model.Fit?.DegreesOfFreedom, model.Fit?.Dispersion }.OfType<double>()],
        ];
        ulong hash = Basis;
        foreach (byte part in texts.SelectMany(text => Encoding.UTF8.GetBytes(text + "\0")))
        {
            hash = (hash ^ part) * Prime;
        }

        foreach (double number in numbers.SelectMany(row => row))
        {
            // The file has null for all that is not finite, and a tool may write -0 as 0.
            ulong bits = double.IsFinite(number) ? BitConverter.DoubleToUInt64Bits(number + 0.0) : ulong.MaxValue;
            for (int shift = 0; shift < 64; shift += 8)
            {
                hash = (hash ^ (byte)(bits >> shift)) * Prime;
            }
        }

        return hash.ToString("x16", CultureInfo.InvariantCulture);
    }
}

/// <summary>Stops the reading of a file from a later release. The message is the file's version.</summary>
internal sealed class NewerVersionException(double version) : Exception(version.ToString(CultureInfo.InvariantCulture));

internal sealed class VersionConverter : JsonConverter<int>
{
    public override int Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.GetDouble() is > SavedModel.CurrentVersion and var version ? throw new NewerVersionException(version) : reader.GetInt32();

    public override void Write(Utf8JsonWriter writer, int value, JsonSerializerOptions options) => writer.WriteNumberValue(value);
}

/// <summary>An array of numbers on one line, each in the shortest digits that give it back, with null for NaN.</summary>
internal sealed class NumbersConverter : JsonConverter<double[]>
{
    private const int FlushedFrom = 1 << 16;

    public override double[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType != JsonTokenType.StartArray)
        {
            throw new JsonException();
        }

        List<double> numbers = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            SavedModelChecks.Require(numbers.Count < Models.MostCoefficients, "a list has more numbers than a model can have coefficients");
            numbers.Add(reader.TokenType == JsonTokenType.Null ? double.NaN : reader.GetDouble());
        }

        return [.. numbers];
    }

    public override void Write(Utf8JsonWriter writer, double[] value, JsonSerializerOptions options)
    {
        // A field of the fit lies at depth 2, and a row of a matrix deeper.
        string indent = writer.CurrentDepth > 2 ? "\n" + new string(' ', 2 * writer.CurrentDepth) : "";
        IEnumerable<string> numbers = value.Select(number => double.IsFinite(number) ? number.ToString("R", CultureInfo.InvariantCulture) : "null");
        writer.WriteRawValue($"{indent}[{string.Join(", ", numbers)}]", skipInputValidation: true);
        if (writer.BytesPending > FlushedFrom)
        {
            writer.Flush();
        }
    }
}
