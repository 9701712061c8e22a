using System.Text.Json.Serialization;
using JsonEngine;
using Microsoft.Extensions.AI;
using Microsoft.Extensions.Options;
using MinimalApi;

var builder = WebApplication.CreateSlimBuilder(args);
builder.Services.ConfigureHttpJsonOptions(json => json.SerializerOptions.TypeInfoResolverChain.Insert(0, ApiJson.Default));

// These two statements are all the telemetry. Any IChatClient can take the place of the simulated one.
builder.Services.AddJsonEngine();
builder.Services.AddChatClient(new SimulatedChatClient()).UseJsonEngine(options =>
{
    options.RecordContent = true;
    options.Prices["demo-small"] = new() { InputPerMillion = 0.1m, OutputPerMillion = 0.4m };
    options.Prices["demo-large"] = new() { InputPerMillion = 2, OutputPerMillion = 8 };
});

var app = builder.Build();
app.MapHealthChecks("/health");

// With no policy it answers only in Development, and only to this machine. To open it to others, add RequireAuthorization.
app.MapJsonEngine("/llm");

app.MapPost("/chat", async (Question question, IChatClient chat, CancellationToken aborted) =>
{
    try
    {
        var response = await chat.GetResponseAsync(question.Prompt, new() { ModelId = question.Model }, aborted);
        return Results.Text(response.Text);
    }
    catch (HttpRequestException failure)
    {
        return Results.Text(failure.Message, statusCode: StatusCodes.Status502BadGateway);
    }
});

app.MapPost("/chat/stream", (Question question, IChatClient chat, CancellationToken aborted) => TypedResults.ServerSentEvents(
    chat.GetStreamingResponseAsync(question.Prompt, new() { ModelId = question.Model }, aborted)
        .Select(update => update.Text)
        .Where(text => text != "")));

app.MapGet("/stats", async (DataCollector collector, IOptions<JsonEngineOptions> options) =>
{
    await collector.FlushAsync();
    return EngineExecutionStore.ScanJsonl(options.Value.Output.BasePath).StatsByEngine().ToList();
});

app.Run();

internal sealed record Question([property: JsonRequired] string Prompt, string? Model);

[JsonSerializable(typeof(Question))]
[JsonSerializable(typeof(List<EngineStats>))]
internal sealed partial class ApiJson : JsonSerializerContext;
