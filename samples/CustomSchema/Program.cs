using CustomSchema;
using JsonEngine;

// ToolCall, ToolCallOutcome and ToolCallStore are generated from schemas/tool_call.json.
string directory = Directory.CreateTempSubdirectory("tool-calls-").FullName;
var search = new ToolCall
{
    Tool = "search",
    At = DateTimeOffset.UtcNow,
    LatencyMs = 120,
    Outcome = ToolCallOutcome.Ok,
    Arguments = new Dictionary<string, string> { ["query"] = "weather in Oslo" },
};

await using (var collector = DataCollector.Open(new JsonEngineOptions { Output = { BasePath = directory }, Payloads = Payloads.Default }))
{
    collector.Collect(search);
    collector.Collect(search with { LatencyMs = 180 });
    collector.Collect(search with { Tool = "fetch", LatencyMs = 5000, Outcome = ToolCallOutcome.TimedOut });

    // A constant that breaks the schema does not compile. What only shows at run time is refused, with its reasons.
    var refused = collector.Collect(search with { Tool = search.Tool.ToUpperInvariant() });
    Console.WriteLine($"Refused: {refused.Errors[0]}");

    // An execution's payloads keep their types, and are written as embedded JSON.
    collector.Collect(new EngineExecution<Question, ToolCall>
    {
        TraceId = "t-1",
        TaskId = "plan",
        EngineId = "gpt-4.1",
        Timestamp = DateTimeOffset.UtcNow,
        Input = new("Do I need an umbrella?", MaxSteps: 3),
        Output = search,
        Metrics = new() { LatencyMs = 640, Success = true },
    });
}

var tools = ToolCallStore.FromJsonl(directory)
    .Where(call => call.Outcome != ToolCallOutcome.Failed)
    .GroupBy(call => call.Tool)
    .Select(calls => new { Tool = calls.Key, Calls = calls.Count(), Slowest = calls.Max(call => call.LatencyMs) })
    .OrderBy(row => row.Tool);

foreach (var row in tools)
{
    Console.WriteLine($"{row.Tool}: {row.Calls} called, slowest {row.Slowest} ms");
}

string line = File.ReadLines(Path.Combine(directory, "events.jsonl")).Single();
var execution = EngineExecution<Question, ToolCall>.Parse(line, Payloads.Default);
Console.WriteLine($"\"{execution.Input.Text}\" led to {execution.Output.Tool}({execution.Output.Arguments?["query"]})");

Directory.Delete(directory, recursive: true);
