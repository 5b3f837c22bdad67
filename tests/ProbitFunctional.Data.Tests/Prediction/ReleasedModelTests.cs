using System.Globalization;
using System.Text.Json.Nodes;
using static ProbitFunctional.Data.Tests.Formulas.Designs;

namespace ProbitFunctional.Data.Tests.Formulas;

/// <summary>Release 0.1.0 saved the models in Released, from simulated rows, and made their predictions for new.csv. No change may edit them.</summary>
public class ReleasedModelTests
{
    public static TheoryData<string> Models => ["dot", "functions", "aliased", "separated", "posterior", "arrays"];

    [Theory]
    [MemberData(nameof(Models))]
    public void A_model_that_the_release_saved_predicts_what_it_did_then(string name)
    {
        string[][] expected = [.. File.ReadLines(Released("predictions.csv")).Select(line => line.Split(',')).Where(fields => fields[0] == name)];
        var predictor = Predictor.Load(Released($"{name}.json"));

        Prediction[] found = [.. name == "arrays" ? predictor.Predict(new[,] { { 2.5 } }, [0.25]) : predictor.Predict(Table.Read(Released("new.csv")))];

        Assert.Equal(expected.Select(fields => fields[4]), found.Select(row => row.Warning?.Code ?? ""));
        Assert.All(
            expected.SelectMany(fields => fields[1..4]).Select(text => double.Parse(text, CultureInfo.InvariantCulture))
                .Zip(found.SelectMany(row => new[] { row.Mean, row.Lower, row.Upper })),
            pair => Assert.True(pair.First.Equals(pair.Second) || Math.Abs(pair.First - pair.Second) <= 1e-11 * pair.First, $"{pair}"));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void It_opens_whole_and_is_saved_again_as_the_release_can_read_it(string name)
    {
        using var saved = new MemoryStream();
        Predictor.Load(Released($"{name}.json")).Save(saved);

        JsonNode again = JsonNode.Parse(saved.ToArray())!;
        Assert.All(
            JsonNode.Parse(File.ReadAllText(Released($"{name}.json")))!.AsObject(),
            field => Assert.True(JsonNode.DeepEquals(field.Value, again[field.Key]), field.Key));
    }

    private static string Released(string file) => Kept($"Prediction/Released/{file}");
}
