global using Execution = JsonEngine.EngineExecution<System.Text.Json.JsonElement, System.Text.Json.JsonElement>;
using System.Text.Json;

namespace JsonEngine.Linq.Tests;

/// <summary>
/// The same made-up rows as lists, loaded, scanned and in Arrow files. Any field of a log but its time and model may be missing.
/// </summary>
public sealed class Rows : IDisposable
{
    private const string OddText = " \u212Aelvin\t\u0130LK \U0001F600 \u2028é\\";

    private static readonly DateTimeOffset Start = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);
    private static readonly string[] Models =
        ["gpt-4.1", "gpt-4.1", "gpt-4.1-mini", "claude-sonnet", "claude-haiku", "gemini-flash", "llama-3-70b"];
    private static readonly string?[] Routes = ["chat", "chat", "rag", "tools", "embed", "Chat", null];
    private static readonly string[] Errors = ["timeout", "rate_limit", "server_error", ""];
    private static readonly string[]?[] TagLists = [null, null, [], ["prod"], ["us", "prod"], ["eu"], ["PROD", "eu", "beta"]];

    private readonly TempDirectory _directory = new();
    private readonly ArrowFile[] _files;

    public Rows()
    {
        var random = new Random(13);
        Logs = [.. Enumerable.Range(0, 1500).Select(row => LlmLog.Parse(Log(random, row).ToJson()))];
        Runs = [.. Enumerable.Range(0, 600).Select(row => Run(random, row))];

        // Several files make several segments.
        string[] logs = Write("logs", Logs.Select(log => log.ToJson())), runs = Write("runs", Runs.Select(run => run.ToJson()));
        var (loadedLogs, loadedRuns) = (LlmLogStore.FromJsonl(logs), EngineExecutionStore.FromJsonl(runs));
        loadedLogs.Export().ToArrowFile(_directory.PathOf("logs.arrow"));
        loadedRuns.Export().ToArrowFile(_directory.PathOf("runs.arrow"));
        _files = [ArrowFile.Open(_directory.PathOf("logs.arrow")), ArrowFile.Open(_directory.PathOf("runs.arrow"))];
        Stores =
        [
            ("loaded", loadedLogs, loadedRuns, () => Growing(path => LlmLogStore.FromJsonl(path))),
            ("scanned", LlmLogStore.ScanJsonl(logs), EngineExecutionStore.ScanJsonl(runs), () =>
                Growing(path => LlmLogStore.ScanJsonl(path))),
            ("Arrow", LlmLogStore.From(_files[0]), EngineExecutionStore.From(_files[1]), () => (LlmLogStore.From(_files[0]), () => { })),
        ];
    }

    internal List<LlmLog> Logs { get; }

    internal List<Execution> Runs { get; }

    internal (string Name, LlmLogStore Logs, EngineExecutionStore Runs, Func<(LlmLogStore, Action)> Growing)[] Stores { get; }

    public void Dispose()
    {
        Array.ForEach(_files, file => file.Dispose());
        _directory.Dispose();
    }

    private static LlmLog Log(Random random, int row)
    {
        bool isOk = random.Next(5) > 0;
        return new()
        {
            Ts = Start.AddSeconds(row / 2 * 3217),
            SessionId = random.Next(40) == 0 ? null : $"s-{(row / 6) + random.Next(4)}",
            Model = Pick(random, Models),
            LatencyMs = random.Next(15) == 0 ? null : random.Next(30) == 0 ? 0 : random.Next(12_000) + (row > 1000 ? 0.25 : 0),
            TokensInput = random.Next(12) == 0 ? null : random.Next(9000),
            TokensOutput = random.Next(12) == 0 ? null : random.Next(4) * random.Next(700),
            Route = Pick(random, Routes),
            Status = random.Next(30) == 0 ? null : isOk ? "ok" : "error",
            ErrorType = isOk ? null : Pick(random, Errors),
            Tags = Pick(random, TagLists),
        };
    }

    private static Execution Run(Random random, int row) => new()
    {
        TraceId = $"t-{row}",
        TaskId = Pick(random, Routes) ?? "other",
        EngineId = Pick(random, Models),
        Timestamp = Start.AddSeconds(row * 1433),
        Input = JsonSerializer.SerializeToElement($"question {row % 37}{(row % 41 == 0 ? OddText : "")}"),
        Output = row % 9 == 0
            ? JsonSerializer.SerializeToElement(new { answer = row })
            : JsonSerializer.SerializeToElement($"answer \"{row}\""),
        Status = row % 50 == 0 ? null : "ok",
        Tags = Pick(random, TagLists),
        Metrics = new()
        {
            LatencyMs = random.Next(70) * 10,
            Success = random.Next(6) > 0,
            QualityScore = random.Next(3) == 0 ? null : random.Next(100) / 100.0,
            TokensInput = row % 3 == 0 ? null : random.Next(500),
            CostUsd = row % 3 == 0 ? null : random.Next(1000) / 1e6,
        },
        ModelCall = row % 4 == 0 ? null : new() { UserId = row % 5 == 0 ? null : $"u-{row % 7}" },
    };

    private static T Pick<T>(Random random, T[] choices) => choices[random.Next(choices.Length)];

    private string[] Write(string name, IEnumerable<string> lines) =>
        [.. lines.Chunk(400).Select((part, index) => _directory.Write($"{name}-{index}.jsonl", string.Join('\n', part) + "\n"))];

    private (LlmLogStore, Action) Growing(Func<string, LlmLogStore> open)
    {
        string path = _directory.Write($"{Guid.NewGuid()}.jsonl", string.Concat(Logs.Select(log => log.ToJson() + "\n")));
        return (open(path), () =>
            File.AppendAllLines(path, Logs.Take(100).Select(log => (log with { Ts = log.Ts?.AddYears(1) }).ToJson())));
    }
}

public sealed record Call(DateTimeOffset? Ts, string? Model, double? LatencyMs);

public sealed record Stats(string? Name, int Calls, double? Average);
