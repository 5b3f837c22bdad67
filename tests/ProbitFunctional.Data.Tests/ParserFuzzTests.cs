using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using ProbitFunctional.Data.Tests.Tables;

namespace ProbitFunctional.Data.Tests;

/// <summary>Damaged numbers, formulas and saved models, taken all the way to a model or a prediction.</summary>
public class ParserFuzzTests
{
    private const string Terms = "y ~ poly( x , 2 ) + ns( z , df = 2 ) + cut( x , c( 0 , 3 , Inf ) ) + relevel( factor( g ) , \"b\" ) : scale( z ) + ifelse( g %in% c( \"a\" ) , x , 1 ) + offset( log( z ) )";

    private static readonly string[] Hostile = ["0", "-1", "1e9", "1e308", "1e-320", "2000", "0.5", ":", "^", "*", "/", "%%", ".", "-", "!", "<", "TRUE", "\"\"", "1:99999", "mean(", "cbind(", "I(", "("];

    private static readonly Table Rows = TableText.Read("y,x,z,g\n" + string.Concat(Enumerable.Range(1, 40).Select(row => $"{row * row % 7 % 2},{(row % 9) + 1},{(row * 7 % 11) + 1},{"abc"[row % 3]}\n")));

    [Fact]
    public void Any_text_is_the_number_that_the_runtime_reads_or_is_none()
    {
        var random = new Random(1);
        for (int run = 0; run < Fuzz.Runs(100_000); run++)
        {
            string text = new(random.GetItems("00112345678999..,-+eE%$( )".AsSpan(), random.Next(1, run % 8 == 0 ? 40 : 8)));
            bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double expected) && text == text.Trim();

            Assert.True((isNumber, isNumber ? expected : 0) == (NumberText.Parse(text, '.', out double number, out _) != NumberForm.None, isNumber ? number : 0), text);
            Assert.True(Amount.Of(text) is not { } amount || !isNumber || amount.Value('.') == expected, text);
        }
    }

    [Fact]
    public void A_damaged_formula_gives_a_model_or_bad_input()
    {
        var random = new Random(2);
        string[] whole = Terms.Split(' ');
        int built = 0;
        for (int run = 0; run < Fuzz.Runs(1500); run++)
        {
            string[] parts = [.. whole];
            for (int edits = random.Next(1, 3); edits > 0; edits--)
            {
                parts[random.Next(parts.Length)] = random.GetItems(random.Next(2) == 0 ? Hostile : whole, 1)[0];
            }

            string text = string.Join(' ', parts);
            built += Fuzz.Survives(text, () => Glm.FromFormula(text, Rows, Family.Logit)) ? 1 : 0;
        }

        Assert.InRange(built, 30, Fuzz.Runs(750));
    }

    [Fact]
    public void A_saved_model_with_a_wrong_field_gives_predictions_or_bad_input()
    {
        string[] values = ["null", "0", "-1", "3", "1e999", "1e300", "1e-320", "true", "\"\"", "\"a\"", "\"y ~ poly(x, 9)\"", "[]", "[0]", "[1, 1, 1]", "[null]", "[[]]", "{}"];
        static IEnumerable<JsonNode> Within(JsonNode node) =>
            (node is JsonObject fields ? fields.Select(field => field.Value) : node as JsonArray ?? []).OfType<JsonNode>().SelectMany(child => Within(child).Prepend(child));
        using var saved = new MemoryStream();
        Glm.FromFormula(Terms, Rows, Family.Logit).TryFit().ToPredictor().Save(saved);
        var random = new Random(3);
        int opened = 0;
        for (int run = 0; run < Fuzz.Runs(600); run++)
        {
            JsonObject file = JsonNode.Parse(saved.ToArray())!.AsObject();
            file.Remove("checksum");

            // Most nodes are the covariance's numbers, which would crowd out the rest.
            JsonNode victim = random.GetItems([.. Within(file).Where(node => !node.GetPath().Contains("][", StringComparison.Ordinal) || random.Next(20) == 0)], 1)[0];
            string path = victim.GetPath(), value = random.GetItems(values, 1)[0];
            victim.ReplaceWith(JsonNode.Parse(value));
            opened += Fuzz.Survives($"{path} = {value}", () => Assert.Equal(40, Predictor.Load(new MemoryStream(Encoding.UTF8.GetBytes(file.ToJsonString()))).Predict(Rows).Count())) ? 1 : 0;
        }

        Assert.InRange(opened, 30, Fuzz.Runs(500));
    }
}
