using System.Collections;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using ProbitFunctional.Tests.Sampling;

namespace ProbitFunctional.Tests.Services;

public partial class JsonTests
{
    private static readonly JsonSerializerOptions[] Conventions = [JsonSerializerOptions.Default, JsonSerializerOptions.Web];

    private static readonly JsonSerializerOptions Customised = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new JsonStringEnumConverter() },
    };

    private static readonly Table Rows = Table.FromColumns(("y", new[] { 0, 1, 0, 1, 1, 0 }), ("x", new[] { 1.0, 2, 3, 4, 5, 3 }));
    private static readonly Fit Aliased = Glm.FromFormula("y ~ x + I(2 * x)", Rows, Family.Logit).Fit();

    /// <summary>Every public type with something to tell that a user cannot make, but for the inputs of a run.</summary>
    private static readonly Type[] Results =
    [
        .. from assembly in new[] { typeof(Model).Assembly, typeof(Table).Assembly, typeof(Glm).Assembly }
           from type in assembly.GetExportedTypes()
           where Properties(type).Length > 0 && type.GetConstructors().Length == 0 && !type.IsAbstract && !type.IsAssignableTo(typeof(Exception))
           where type != typeof(Table) && type != typeof(Formula) && type != typeof(Proposal) && !type.IsGenericType
           select type,
    ];

    [Fact]
    public void Every_public_state_and_result_names_a_converter_of_the_librarys()
    {
        Assert.Superset(new HashSet<Type> { typeof(FitState), typeof(Sample), typeof(Prediction) }, Results.ToHashSet());
        Assert.All(Results, type => Assert.True(
            Converter(type) is { } converter && converter.IsAssignableTo(typeof(ResultJsonConverter<>).MakeGenericType(type)),
            $"{type.Name} needs [JsonConverter(typeof(ResultJsonConverter<{type.Name}>))], or ValueJsonConverter if it is a plain value."));
    }

    [Fact]
    public void Every_one_writes_all_its_properties_and_a_plain_value_reads_back()
    {
        object[] examples = [.. Examples().SelectMany(WithParts)];
        Assert.Empty(Results.Except(examples.Select(example => example.GetType())).Select(type => $"Add an example of {type.Name}."));

        foreach ((object example, JsonSerializerOptions options) in examples.SelectMany(_ => Conventions, ValueTuple.Create))
        {
            Type type = example.GetType();
            string json = JsonSerializer.Serialize(example, type, options);
            JsonObject written = JsonNode.Parse(json)!.AsObject();
            Assert.Equal(Properties(type).Select(property => options.PropertyNamingPolicy?.ConvertName(property.Name) ?? property.Name), written.Select(entry => entry.Key));
            foreach ((PropertyInfo property, JsonNode? node) in Properties(type).Zip(written.Select(entry => entry.Value)))
            {
                if (property.GetValue(example) is double number)
                {
                    Assert.Equal(double.IsFinite(number) ? number : null, (double?)node);
                }
            }

            if (Converter(type)!.GetGenericTypeDefinition() == typeof(ValueJsonConverter<>))
            {
                Assert.Equal(json, JsonSerializer.Serialize(JsonSerializer.Deserialize(json, type, options), type, options));
            }
        }
    }

    [Fact]
    public void What_is_not_finite_is_null_in_a_property_and_in_a_list()
    {
        JsonNode start = JsonSerializer.SerializeToNode(Aliased.Model.Start(), JsonSerializerOptions.Web)!;

        Assert.Equal("[0,0,null]", start["coefficients"]!.ToJsonString());
        Assert.Null(start["absoluteChange"]);
        Assert.Equal(6 * Math.Log(0.5), (double)start["logLikelihood"]!, 1e-12);
    }

    [Fact]
    public void Predictions_and_coefficients_read_back_equal()
    {
        Prediction[] predictions = [.. Aliased.Model.TryFit(Method.Fisher, Stop.After(1)).Predict(Table.FromColumns(("x", new double?[] { 2, null })))];

        Assert.Equal(predictions, JsonSerializer.Deserialize<Prediction[]>(JsonSerializer.Serialize(predictions)));
        Assert.Equal(Aliased.Coefficients, JsonSerializer.Deserialize<Coefficient[]>(JsonSerializer.Serialize(Aliased.Coefficients)));
    }

    [Theory]
    [InlineData("""{ "Mean": 0.5, "Lower": 0.1 }""")]
    [InlineData("""{ "Mean": "half", "Lower": 0.1, "Upper": 0.9 }""")]
    [InlineData("""{ "Mean": 0.5, "Lower": 0.1, "Upper": 0.9, "Warning": { "Code": null, "Message": "" } }""")]
    [InlineData("[0.5]")]
    public void A_prediction_that_lacks_a_part_is_refused(string json) => Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<Prediction>(json));

    [Fact]
    public void A_fit_does_not_read_back_and_the_refusal_says_how_to_keep_one() => Assert.Contains(
        "Predictor.Load",
        Assert.Throws<NotSupportedException>(() => JsonSerializer.Deserialize<Fit>(JsonSerializer.Serialize(Aliased))).Message,
        StringComparison.Ordinal);

    [Fact]
    public void The_callers_own_options_hold_inside_a_result()
    {
        JsonNode fit = JsonSerializer.SerializeToNode(Aliased, Customised)!;

        Assert.Equal(("Converged", "NaN"), ((string?)fit["status"], (string?)fit["coefficients"]![2]!["std_error"]));
        Assert.False(fit["model"]!.AsObject().ContainsKey("success_level"));
    }

    [Fact]
    public void A_generated_context_writes_what_reflection_writes()
    {
        Sample sample = Trial.Votes().TrySample(1, draws: 5);

        Assert.Equal(JsonSerializer.Serialize(Aliased), JsonSerializer.Serialize(Aliased, Generated.Default.Fit));
        Assert.Equal(JsonSerializer.Serialize(sample), JsonSerializer.Serialize(sample, Generated.Default.Sample));
    }

    private static PropertyInfo[] Properties(Type type) =>
        [.. type.GetProperties(BindingFlags.Public | BindingFlags.Instance).Where(property => !property.IsDefined(typeof(JsonIgnoreAttribute)))];

    private static Type? Converter(Type type) => type.GetCustomAttribute<JsonConverterAttribute>()?.ConverterType;

    /// <summary>A result with all those inside it.</summary>
    private static IEnumerable<object> WithParts(object? value) => value switch
    {
        IEnumerable items and not string => items.Cast<object>().SelectMany(WithParts),
        not null when Results.Contains(value.GetType()) => Properties(value.GetType()).SelectMany(part => WithParts(part.GetValue(value))).Append(value),
        _ => [],
    };

    /// <summary>Results at their worst: infinite changes, aliased and separated columns, and diagnostics of too few draws.</summary>
    private static IEnumerable<object> Examples()
    {
        Posterior posterior = Trial.Votes();
        (var draws, var summaries, var progress) = (new Recorder<Draw>(), new Recorder<RunningSummary>(), new Reports());
        Table survey = Table.Read("anes96.csv", new() { Progress = progress });
        Fit separated = Glm.FromFormula("I(x > 3) ~ x", Rows, Family.Probit).TryFit();
        return
        [
            Aliased, Aliased.Model.Start(), separated, separated.ToPredictor(), separated.Predict(Table.FromColumns(("x", new double?[] { 2, null }))),
            .. Aliased.Tests().Cast<object>(),
            Aliased.LikelihoodRatioTest(Glm.FromFormula("y ~ 1", Rows, Family.Logit).Fit()),
            Glm.FromFormula("TVnews ~ age", survey, Family.Poisson).Fit().Effects(),
            posterior.TrySample(1, new() { Draws = 2, DrawObserver = draws, SummaryObserver = summaries }), posterior.Start(1),
            posterior.TrySample(1, draws: 10).LeaveOneOut(), posterior.TrySample(1, draws: 10).LeaveOneOut().Compare(posterior.TrySample(2, draws: 10).LeaveOneOut()),
            Aliased.ToPredictor().Evaluate(Rows), Glm.FromFormula("x ~ y", Rows, Family.Gaussian).Fit(),
            Glm.FromFormula("PID ~ age", survey, Family.OrderedProbit).Fit().Predict(survey).First(),
            draws.Values, summaries.Values, progress,
        ];
    }

    [JsonSerializable(typeof(Fit))]
    [JsonSerializable(typeof(Sample))]
    private sealed partial class Generated : JsonSerializerContext;

    private sealed class Reports : List<ReadProgress>, IProgress<ReadProgress>
    {
        public void Report(ReadProgress value) => Add(value);
    }
}
