using System.Collections.Concurrent;
using System.Text.Json;
using JsonEngine.Tests.Storage;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;

namespace JsonEngine.Tests.Collection;

/// <summary>A directory, options with a stopped clock and a captured log, and events to collect.</summary>
public abstract class CollectorTest : IDisposable
{
    protected const string Execution =
        """{"schema_version":1,"trace_id":"t-9","task_id":"greet","engine_id":"small","timestamp":1700000000,"input":"ping","output":"pong","metrics":{"latency_ms":17,"success":true}}""";

    private readonly CapturedLog _log = new();

    protected CollectorTest() =>
        Options = new JsonEngineOptions { Output = { BasePath = Temp.Path }, TimeProvider = Time, LoggerFactory = _log, Disk = Disk };

    protected JsonEngineOptions Options { get; }

    protected FakeTimeProvider Time { get; } = new(new DateTimeOffset(2026, 1, 1, 12, 0, 0, TimeSpan.Zero));

    protected IEnumerable<string> Log => _log.Messages;

    protected string EventsPath => Temp.PathOf("events.jsonl");

    private protected TempDirectory Temp { get; } = new();

    private protected FaultyDisk Disk { get; } = new();

    public void Dispose()
    {
        Temp.Dispose();
        _log.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>An execution that carries its number as its latency.</summary>
    protected static EngineExecution<string, string> Call(long number, string input = "ping") => new()
    {
        TraceId = $"t-{number}",
        TaskId = "chat",
        EngineId = "small",
        Timestamp = DateTimeOffset.FromUnixTimeSeconds(1_700_000_000),
        Input = input,
        Output = "pong",
        Metrics = new() { LatencyMs = number, Success = true },
    };

    protected static ComparisonResult Comparison(double score, string id = "c-1") => new()
    {
        ComparisonId = id,
        Query = "2+2?",
        Candidates = [new() { EngineId = "small", Output = "5" }, new() { EngineId = "large", Output = "4" }],
        Winner = new() { EngineId = "large", Score = score },
        TraceId = "t-1",
    };

    protected static void CollectCalls(DataCollector collector, int first, int count)
    {
        for (int number = first; number < first + count; number++)
        {
            Assert.True(collector.Collect(Call(number)).IsAccepted);
        }
    }

    protected DataCollector Open() => DataCollector.Open(Options);

    protected JsonElement[] Read(string filename) => Stored.Json(Temp.Path, filename);

    protected int[] StoredNumbers(string filename = "events.jsonl") =>
        [.. Read(filename).Select(json => json.GetProperty("metrics").GetProperty("latency_ms").GetInt32())];

    private sealed class CapturedLog : ILoggerFactory, ILogger
    {
        public ConcurrentQueue<string> Messages { get; } = new();

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            Messages.Enqueue($"{logLevel}: {formatter(state, exception)}");
            if (exception is IOException && eventId.Name == "WriteFailed")
            {
                throw new IOException("The log is on the same failing disk.");
            }
        }

        public bool IsEnabled(LogLevel logLevel) => true;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public ILogger CreateLogger(string categoryName) => this;

        public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

        public void Dispose() => Messages.Clear();
    }
}
