// A service that scores requests with a saved model, fits uploaded data, and streams a fit's states to a browser.
using System.Text.Json.Serialization;
using ProbitFunctional;

const string Formula = "vote ~ selfLR + age + educ";

WebApplicationBuilder builder = WebApplication.CreateBuilder(new WebApplicationOptions { Args = args, ContentRootPath = AppContext.BaseDirectory });
builder.Configuration["AllowedHosts"] = "localhost;127.0.0.1";
builder.Services.ConfigureHttpJsonOptions(json => json.SerializerOptions.Converters.Add(new JsonStringEnumConverter()));
WebApplication app = builder.Build();

// probit fit anes96.csv --formula "vote ~ selfLR + age + educ" --save vote.json
Predictor predictor = Predictor.Load(Path.Combine(AppContext.BaseDirectory, "vote.json"));

// A member that the model needs and Voter lacks fails here, and not in a request.
Scorer<Voter> scorer = predictor.For<Voter>();
Model survey = Glm.FromFormula(Formula, Table.Read(Path.Combine(AppContext.BaseDirectory, "anes96.csv")), Family.Probit);

// The library's messages say what is wrong and where, so the caller gets them.
app.Use(async (context, next) =>
{
    try
    {
        await next(context);
    }
    catch (Exception error) when (error is BadInputException or FitException && !context.Response.HasStarted)
    {
        await Results.Problem(error.Message, statusCode: StatusCodes.Status422UnprocessableEntity).ExecuteAsync(context);
    }
});

app.MapGet("/", () => Results.Stream(typeof(Voter).Assembly.GetManifestResourceStream("index.html")!, "text/html"));
app.MapPost("/score", (Voter voter) => scorer.Predict(voter));
app.MapGet("/model", (CancellationToken aborted) => Results.Stream(body => predictor.SaveAsync(body, aborted), "application/json"));

// Each step runs when the browser is ready for its state, and none runs after the browser has gone.
app.MapGet("/states", () => TypedResults.ServerSentEvents(survey.StatesAsync(new() { Method = Method.Fisher })));

app.MapPost("/fit", async (HttpRequest request, CancellationToken aborted) =>
{
    Table table = await Table.ReadAsync(request.Body, name: "The upload", cancellationToken: aborted);
    return await Glm.FromFormula(Formula, table, Family.Probit).FitAsync(aborted);
});
app.Run();

/// <summary>The members have the names of the model's columns. One that a request leaves out is a missing value.</summary>
internal sealed record Voter(int? selfLR, double? age, int? educ);
