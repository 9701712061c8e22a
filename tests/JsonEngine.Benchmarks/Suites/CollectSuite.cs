using JsonEngine.Benchmarks.Peers;
using Microsoft.Extensions.Logging;
using Serilog;
using Serilog.Formatting.Compact;
using ZLogger;

namespace JsonEngine.Benchmarks.Suites;

/// <summary>One thread records events. JsonEngine validates each and syncs the file to disk; the loggers do neither.</summary>
internal static class CollectSuite
{
    public static void Run(Workloads data, Scoreboard board)
    {
        LlmLog[] events = [.. SyntheticEvents.Logs().Take(data.Scaled(1_000_000))];
        string directory = data.PathOf("collected");
        using var duck = new DuckDb();

        double Time(string name, Action<LlmLog[], string> write)
        {
            double time = Timing.Median(() => write(events, directory), reset: () =>
            {
                Directory.Delete(Directory.CreateDirectory(directory).FullName, recursive: true);
                Directory.CreateDirectory(directory);
            });
            Answers.MustAgree(
                name,
                [[events.Length, events.Sum(e => e.TokensInput), events.Sum(e => e.Tags?.Count)]],
                duck.Run($"select count(*), sum(tokens_input), sum(len(tags)) from {DuckDb.Read(Path.Combine(directory, "*.jsonl"), "tokens_input: 'integer', tags: 'varchar[]'")}"));
            return time;
        }

        const string Work = "Collect 1M events";
        double ours = Time("JsonEngine", WithJsonEngine);
        board.AddRace(Work, ours, "Serilog", Time("Serilog", WithSerilog), target: 3);
        board.AddRace(Work, ours, "ZLogger", Time("ZLogger", WithZLogger), target: 3);
        Directory.Delete(directory, recursive: true);
    }

    private static void WithJsonEngine(LlmLog[] events, string directory)
    {
        using var collector = DataCollector.Open(directory);
        foreach (var e in events)
        {
            collector.Collect(e);
        }
    }

    private static void WithSerilog(LlmLog[] events, string directory)
    {
        using var log = new LoggerConfiguration()
            .WriteTo.File(new CompactJsonFormatter(), Path.Combine(directory, "serilog.jsonl"), buffered: true, fileSizeLimitBytes: null)
            .CreateLogger();

        // The event's time is the logger's own field, so it is not written twice.
        foreach (var e in events)
        {
            log.Information(
                "{session_id}{model}{latency_ms}{tokens_input}{tokens_output}{route}{status}{error_type}{tags}",
                e.SessionId, e.Model, e.LatencyMs, e.TokensInput, e.TokensOutput, e.Route, e.Status, e.ErrorType, e.Tags);
        }
    }

    private static void WithZLogger(LlmLog[] events, string directory)
    {
        using var factory = LoggerFactory.Create(logging => logging.AddZLoggerFile(
            Path.Combine(directory, "zlogger.jsonl"),
            options => options.UseJsonFormatter(
                json => json.IncludeProperties = IncludeProperties.Timestamp | IncludeProperties.ParameterKeyValues)));
        var log = factory.CreateLogger("llm");
        foreach (var e in events)
        {
            log.ZLogInformation(
                $"{e.SessionId:@session_id}{e.Model:@model}{e.LatencyMs:@latency_ms}{e.TokensInput:@tokens_input}{e.TokensOutput:@tokens_output}{e.Route:@route}{e.Status:@status}{e.ErrorType:@error_type}{e.Tags:@tags}");
        }
    }
}
