// From an agent's runs to their scores to a training file. The model is simulated, so it needs no key.
using AgentTraces;
using JsonEngine;
using JsonEngine.Tracing;
using Microsoft.Agents.AI;
using Microsoft.Extensions.AI;

string directory = args is [var given] ? given : Directory.CreateTempSubdirectory("jsonengine-").FullName;
await using var collector = DataCollector.Open(directory);
using var tracing = collector.RecordTraces(options => options.RecordContent = true);

IChatClient model = new SimulatedModel().AsBuilder().UseOpenTelemetry(configure: spans => spans.EnableSensitiveData = true).Build();
AIAgent agent = model
    .AsAIAgent("Answer from the forecast.", "forecaster", tools: [AIFunctionFactory.Create(Forecast, "forecast")])
    .AsBuilder().UseOpenTelemetry(configure: spans => spans.EnableSensitiveData = true).Build();

foreach (string city in (string[])["Oslo", "Lima", "Perth"])
{
    using var scope = CallScope.Begin(new CallLabels { UserId = "u-7", SessionId = $"trip-{city}" });
    await agent.RunAsync($"What is the weather in {city}?");
}

// At any time later, an evaluator judges the calls that gave an answer.
await collector.FlushAsync();
var answers = EngineExecutionStore.FromJsonl(directory).Where(call => call.ModelCall.FinishReason == "stop").ToList();
foreach (var call in answers)
{
    var scores = await collector.EvaluateAsync(call, new FaithfulnessEvaluator());
    Console.WriteLine($"{call.SessionId}: {scores[0].Name} = {scores[0].Value}");
}

// A user mends the answer that was wrong.
collector.Collect(CallScore.ForCall(answers[^1].ModelCall!.Id!, "helpful", 0, ScoreSource.User) with { CorrectedOutput = "It is sunny." });
await collector.FlushAsync();

TraceTree trace = TraceTree.Load(directory, answers[0].TraceId)!;
foreach (TraceNode node in trace.Nodes)
{
    Console.WriteLine($"{new string(' ', 2 * node.Depth)}{node.Span.Kind}: {node.Span.Name}, {node.Totals.TokensInput} tokens in");
}

string trainingFile = Path.Combine(directory, "train.jsonl");
await using var output = File.Create(trainingFile);
var summary = await TrainingDataset.WriteAsync(directory, output, new DatasetOptions
{
    Shape = DatasetShape.Chat,
    MinScores = new Dictionary<string, double> { [FaithfulnessEvaluator.MetricName] = 1 },
    KeepCorrected = true,
});
Console.WriteLine($"{summary.TrainingLines} conversations are in {trainingFile}.");

static string Forecast(string city) => city switch { "Oslo" => "rainy", "Lima" => "cloudy", _ => "sunny" };
