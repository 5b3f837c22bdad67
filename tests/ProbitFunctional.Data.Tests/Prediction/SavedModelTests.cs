using System.Text;
using System.Text.Json.Nodes;
using static ProbitFunctional.Data.Tests.Formulas.Designs;

namespace ProbitFunctional.Data.Tests.Formulas;

public class SavedModelTests
{
    private static readonly int Runs = Fuzz.Runs(800);

    private static readonly Table Data = Table.FromRows(Subject.Many(200, 4));

    [Theory]
    [InlineData(Family.Probit, "Y ~ .")]
    [InlineData(Family.Logit, "Y ~ 0 + relevel(G, \"c\") * log(X) + I(Z > 0) + I(2 * log(X))")]
    [InlineData(Family.CLogLog, "Y ~ 1")]
    [InlineData(Family.Poisson, "Y ~ (X + Z + factor(K / 3))^2 + offset(log(W))")]
    public void A_loaded_fit_predicts_exactly_as_before(Family family, string formula)
    {
        Fit fit = Glm.FromFormula(formula, Data, family).Fit(new() { Level = 0.8 });
        string path = Path.GetTempFileName();
        fit.Save(path);
        Predictor loaded = Predictor.Load(path);
        File.Delete(path);

        Assert.Equal(fit.Predict(Data), loaded.Predict(Data));
        Assert.Equal((family, fit.Model.Formula, 0.8, Status.Converged), (loaded.Family, loaded.Formula, loaded.Level, loaded.Status));
        Assert.Equal<Warning>(fit.Warnings, loaded.Warnings);
    }

    [Fact]
    public void A_loaded_fit_from_arrays_predicts_exactly_as_before()
    {
        double[,] x = { { 1 }, { 2 }, { 3 }, { 4 } };
        Fit fit = Glm.Create(Family.Probit, x, [0, 1, 0, 1], new() { Intercept = false, Names = ["\"odd\"\n`name`"] }).Fit();
        Assert.Equal(fit.Predict(x), Load(Text(fit.ToPredictor())).Predict(x));
    }

    [Fact]
    public void A_result_that_cannot_be_trusted_says_so_in_every_prediction_after_loading()
    {
        Table table = Csv("y,x|0,1|0,2|1,3|1,4");
        Predictor separated = Load(Text(Glm.FromFormula("y ~ x", table, Family.Logit).TryFit().ToPredictor()));
        Predictor early = Load(Text(Glm.FromFormula("Y ~ X", Data, Family.Logit).TryFit(new() { Stop = Stop.After(1) }).ToPredictor()));

        Assert.Equal((Status.Separated, "separated"), (separated.Status, separated.Warnings[0].Code));
        Assert.All(separated.Predict(table), row => Assert.Equal("separated", row.Warning?.Code));
        Assert.Equal(Status.NotConverged, early.Status);
        Assert.All(early.Predict(Data), row => Assert.Equal("not-converged", row.Warning?.Code));
    }

    [Fact]
    public void A_fit_saved_in_version_1_still_predicts_what_R_does()
    {
        // R's glm and predict on y = 2, 3, 6, 7, 4, 15; g = a, b, a, b, a, b; x = 1 to 6; t = 1, 1, 2, 1, 1, 2.
        Prediction found = Assert.Single(Predictor.Load(Kept("Prediction/fit-version-1.json")).Predict(Csv("g,x,t|b,2.5,3")));
        Close(13.39562365, found.Mean, 1e-6);
        Close(7.356196276, found.Lower, 1e-6);
        Close(24.39341286, found.Upper, 1e-6);
    }

    [Fact]
    public void A_posterior_saved_in_version_1_still_predicts_what_R_finds_from_its_draws()
    {
        // R's mean(exp(eta)) and exp(quantile(eta, c(0.025, 0.975))), with eta = draws %*% c(1, 1, log(2.5)) + log(3).
        Prediction found = Assert.Single(Predictor.Load(Kept("Prediction/posterior-version-1.json")).Predict(Csv("g,x,t|b,2.5,3")));
        Close(12.8476057508, found.Mean, 1e-9);
        Close(8.16130421965, found.Lower, 1e-9);
        Close(19.342702356, found.Upper, 1e-9);
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 3, \"names\": 7", "version 3, which is newer")]
    [InlineData("\"version\": 1", "\"version\": 0", "below 1")]
    [InlineData("probit-functional-model", "other", "format")]
    [InlineData("\"poisson\"", "\"logit\"", "checksum")]
    [InlineData("\"poisson\"", "\"weibull\"", "family")]
    [InlineData("\"level\": 0.95", "\"level\": \"high\"", "level, at line")]
    [InlineData("\"estimates\": [", "\"estimates\": [1, ", "estimates")]
    [InlineData("\"estimates\": [0.", "\"estimates\": [1.", "checksum")]
    [InlineData("\"names\"", "\"nomes\"", "lacks a field")]
    [InlineData("\"fit\": {", "\"fit\": {{", "JSON")]
    public void A_damaged_or_newer_file_is_refused_with_the_reason(string old, string damage, string reason) =>
        Refused(() => Load(File.ReadAllText(Kept("Prediction/fit-version-1.json")).Replace(old, damage, StringComparison.Ordinal)), reason);

    [Fact]
    public void What_is_no_saved_model_is_refused()
    {
        Assert.All(["", "null", "[]", "{}", "y,x\n1,2"], text => Refused(() => Load(text), "not a saved model"));
        Refused(() => Predictor.Load(Kept("absent.json")), "absent.json", "does not exist");
        Refused(() => Predictor.Load(Kept("Prediction")), "folder");
    }

    [Fact]
    public void A_file_that_another_tool_reformatted_or_added_to_still_opens()
    {
        JsonObject file = JsonNode.Parse(File.ReadAllText(Kept("Prediction/fit-version-1.json")))!.AsObject();
        var sorted = new JsonObject(file.OrderBy(field => field.Key).Select(field => KeyValuePair.Create(field.Key, field.Value?.DeepClone()))) { ["owner"] = "me" };
        Assert.Equal<string>(["g", "x", "t"], Load("\uFEFF" + sorted.ToJsonString()).Columns);
    }

    [Theory]
    [InlineData("fit-version-1.json")]
    [InlineData("posterior-version-1.json")]
    public void Random_damage_gives_a_refusal_or_the_same_predictions(string name)
    {
        byte[] whole = File.ReadAllBytes(Kept($"Prediction/{name}"));
        Table fresh = Csv("g,x,t|b,2.5,3|a,1,1");

        // The checksum leaves out the wording of messages.
        (double, double, double, string?)[] Predict(byte[] file) =>
            [.. Predictor.Load(new MemoryStream(file)).Predict(fresh).Select(row => (row.Mean, row.Lower, row.Upper, row.Warning?.Code))];
        var expected = Predict(whole);
        var random = new Random(5);
        for (int run = 0; run < Runs; run++)
        {
            byte[] damaged = whole[..(run % 10 == 0 ? random.Next(1, whole.Length) : whole.Length)];
            damaged[random.Next(damaged.Length)] = (byte)(run % 2 == 0 ? random.Next(256) : random.Next('0', '9'));
            Assert.Equal(expected, Try(() => Predict(damaged)) ?? expected);
        }
    }

    [Theory]
    [InlineData("fit-version-1.json")]
    [InlineData("posterior-version-1.json")]
    public void Random_fields_without_a_checksum_give_predictions_or_a_refusal(string name)
    {
        string[] values = ["null", "0", "-1", "1e999", "1e300", "0.5", "true", "\"\"", "\"a\"", "\"number\"", "\"y ~ .\"", "\"y ~ (\"", "[]", "[null]", "[[]]", "{}"];
        static IEnumerable<JsonNode> Within(JsonNode node) =>
            (node is JsonObject fields ? fields.Select(field => field.Value) : node as JsonArray ?? []).OfType<JsonNode>().SelectMany(child => Within(child).Prepend(child));
        string whole = File.ReadAllText(Kept($"Prediction/{name}"));
        Table fresh = Csv("g,x,t|b,2.5,3|a,1,1");
        var random = new Random(6);
        int opened = 0;
        for (int run = 0; run < Runs; run++)
        {
            JsonObject file = JsonNode.Parse(whole)!.AsObject();
            file.Remove("checksum");
            random.GetItems(Within(file).ToArray(), 1)[0].ReplaceWith(JsonNode.Parse(random.GetItems(values, 1)[0]));
            opened += Try(() => Load(file.ToJsonString()).Predict(fresh).ToArray()) is { Length: 2 } ? 1 : 0;
        }

        Assert.InRange(opened, Runs / 20, Runs / 2);
    }

    internal static string Text(Predictor predictor)
    {
        using var stream = new MemoryStream();
        predictor.Save(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    internal static Predictor Load(string text) => Predictor.Load(new MemoryStream(Encoding.UTF8.GetBytes(text)));

    /// <summary>Null for the documented refusal. Any other exception fails the test.</summary>
    private static T? Try<T>(Func<T> act)
        where T : class
    {
        try
        {
            return act();
        }
        catch (BadInputException)
        {
            return null;
        }
    }
}
