using System.Globalization;
using JsonEngine.Tracing;
using Call = JsonEngine.EngineExecution<string, string>;

namespace JsonEngine.Cli.Tests;

/// <summary>Seeded calls over the 60 days around the end of summer time in Europe, written to a directory with their scores.</summary>
internal sealed class MadeUpCalls
{
    public static readonly DateTimeOffset Start = new(2025, 9, 25, 0, 0, 0, TimeSpan.Zero);

    public MadeUpCalls(string directory)
    {
        var random = new Random(21);
        Directory = directory;
        Calls = [.. Enumerable.Range(0, 1500).Select(number => CallOf(number, random))];
        using var collector = DataCollector.Open(directory);
        foreach (var call in Calls)
        {
            collector.Collect(call);
            if (ScoreOf(call) is { } value)
            {
                collector.Collect(CallScore.ForCall(call.ModelCall!.Id!, "helpful", value));
            }
        }
    }

    public string Directory { get; }

    public List<Call> Calls { get; }

    public static double? ScoreOf(Call call) => call.Metrics.LatencyMs % 3 == 0 ? call.Metrics.LatencyMs % 101 / 100.0 : null;

    private static Call CallOf(int number, Random random) => new()
    {
        TraceId = $"t-{number / 3}",
        SessionId = $"s-{number / 24}",
        TaskId = random.Next(3) == 0 ? "it's a summary" : "chat",
        EngineId = random.GetItems(["large", "medium", "medium", "small", "small", "small", "small"], 1)[0],
        Timestamp = Start.AddSeconds(number * 3456L),
        Input = string.Create(CultureInfo.InvariantCulture, $"Question {number}{(number % 50 == 0 ? " on Größe" : "")}"),
        Output = string.Create(CultureInfo.InvariantCulture, $"Answer {number}"),
        ModelCall = new() { Id = $"c-{number}", UserId = number % 10 == 0 ? null : $"u-{random.Next(130)}" },
        Metrics = new()
        {
            Success = random.Next(9) > 0,
            LatencyMs = 100 + (number * 7919 % 3001),
            TimeToFirstTokenMs = random.Next(20, 100),
            TokensInput = random.Next(1, 900),
            TokensOutput = random.Next(1, 200),
            CostUsd = number % 11 == 0 ? null : random.NextDouble() / 10,
        },
    };
}
