// Fits from records, saves, loads and scores, in a program that is trimmed or compiled ahead of time.
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using ProbitFunctional;

Voter[] voters =
[
    .. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "anes96.csv")).Skip(1)
        .Select(line => Array.ConvertAll(line.Split(','), cell => int.Parse(cell, CultureInfo.InvariantCulture)))
        .Select(cells => new Voter(Vote: cells[9] == 1, SelfLR: cells[2], Age: cells[6], Educ: cells[7], Income: cells[8])),
];

// No code reads the members of a voter. The library's annotations keep them, so the dot still stands for all four.
Model model = Glm.FromFormula("Vote ~ .", voters, Family.Probit);
Fit fit = await model.FitAsync();
Console.WriteLine(fit);
Console.WriteLine(JsonSerializer.Serialize(fit, Json.Default.Fit));

using var file = new MemoryStream();
await fit.SaveAsync(file);
file.Position = 0;
Scorer<Voter> scorer = (await Predictor.LoadAsync(file)).For<Voter>();
string sent = JsonSerializer.Serialize(scorer.Predict(voters[0]), Json.Default.Prediction);
Console.WriteLine($"First voter: {scorer.Mean(voters[0]):F6}, from {JsonSerializer.Deserialize(sent, Json.Default.Prediction).Lower:F6}");

Sample sample = await model.WithPrior(Prior.WeaklyInformative(model)).SampleAsync(seed: 7);
Console.WriteLine(sample);

internal sealed record Voter(bool Vote, int SelfLR, double? Age, float Educ, decimal Income);

[JsonSerializable(typeof(Fit))]
[JsonSerializable(typeof(Prediction))]
internal sealed partial class Json : JsonSerializerContext;
