using System.CommandLine;
using System.Diagnostics;
using System.Text;
using JsonEngine.Cli.Terminal;
using JsonEngine.Loading;
using JsonEngine.Querying.Text;

namespace JsonEngine.Cli.Commands;

internal sealed class StatsCommand : ToolCommand
{
    private static readonly TimeSpan ShortestPause = TimeSpan.FromSeconds(1);

    private readonly Option<string> _since = new("--since") { HelpName = "time", Description = "Only calls at or after this time." };
    private readonly Option<string> _until = new("--until") { HelpName = "time", Description = "Only calls before this time." };
    private readonly Option<bool> _watch = new("--watch") { Description = "Show the figures again whenever they change, until Ctrl-C." };
    private readonly FormatOption _format = new();
    private readonly SourceOptions _source;

    public StatsCommand()
        : base("stats", "Calls, success rate, latency, quality, tokens and cost for each engine.")
    {
        Array.ForEach<Option>([_since, _until, _watch, _format], Add);
        _source = new SourceOptions(this);
    }

    public override IReadOnlyList<string> Examples =>
        ["stats data", "stats events.jsonl --since 2026-01-01 --until 2026-02-01 --format json", "stats data --since 15m --watch"];

    public override string Remarks => """
        A time is ISO 8601 (UTC unless it has an offset), unix seconds, or a span back from now such as 15m, 2h or 7d.
        In the table, the ok_ columns are latencies of successful calls only. The formats json, jsonl and csv have every figure.
        Calls that used tokens and have no cost are counted as unpriced: in a column for recorded model calls, else in a warning.
        """;

    protected override int Run(Invocation run)
    {
        if (TimeOf(run, _since) > TimeOf(run, _until))
        {
            throw new UsageException("--since is later than --until.");
        }

        var calls = _source.Open<EngineExecutionStore>(run);
        if (run.Get(_watch))
        {
            Watch(run, calls);
        }
        else
        {
            var engines = Measure(run, calls);
            if (engines.Count == 0)
            {
                ExplainEmptiness(run, calls);
            }

            run.Output.Write(Render(run, engines));
        }

        return ExitCode.Done;
    }

    private static DateTimeOffset? TimeOf(Invocation run, Option<string> option)
    {
        if (run.Get(option) is not { } text)
        {
            return null;
        }

        if (Durations.TryParse(text, out TimeSpan ago))
        {
            return new DateTimeOffset(Math.Max(0, DateTime.UtcNow.Ticks - ago.Ticks), TimeSpan.Zero);
        }

        return TimeText.TryParse(Encoding.UTF8.GetBytes(text), format: null, out long ticks)
            ? new DateTimeOffset(ticks, TimeSpan.Zero)
            : throw new UsageException(
                $"{option.Name} takes a time such as 2026-01-31 or 2026-01-31T09:30:00Z, or a span such as 2h, not '{text}'.");
    }

    private static void ExplainEmptiness(Invocation run, EngineExecutionStore calls)
    {
        if (calls.WithCancellation(run.Cancellation).Max(e => e.Timestamp) is { } latest)
        {
            run.Warn($"No call lies in that span of time. The latest is from {latest.UtcDateTime:s}Z.");
        }
        else if (calls.Report.SkippedLines == 0)
        {
            run.Warn("The input holds no engine_execution event. In a directory, they are in events.jsonl.");
        }
        else
        {
            throw new UsageException("No line is an engine_execution event. For JSONL of any other shape, use query or describe.");
        }
    }

    private List<EngineStats> Measure(Invocation run, EngineExecutionStore store)
    {
        var calls = store.WithCancellation(run.Cancellation);
        calls = TimeOf(run, _since) is { } since ? calls.Where(e => e.Timestamp >= since) : calls;
        calls = TimeOf(run, _until) is { } until ? calls.Where(e => e.Timestamp < until) : calls;
        var scores = StatsScores.In(_source.GivenPaths(run), _source.Reading(run)).ByEngine(calls);
        var (engines, unpriced) = (StatsScores.Add(calls.StatsByEngine().ToList(), scores), calls.UnpricedByEngine());
        if (unpriced.Count > 0 && calls.Any(e => e.ModelCall.Id != null))
        {
            return engines.ConvertAll(engine => StatsOutput.WithUnpriced(engine, unpriced.GetValueOrDefault(engine.EngineId ?? "")));
        }

        // Scripts get the columns that they always got from events without a model_call.
        if (unpriced.Count > 0 && !run.Get(_watch) && engines.Exists(engine => engine.CostUsd is not null))
        {
            run.Warn($"cost_usd leaves out the calls that have no price: {unpriced.Values.Sum()} unpriced in all.");
        }

        return engines;
    }

    private byte[] Render(Invocation run, List<EngineStats> engines)
    {
        using var output = new MemoryStream();
        StatsOutput.Write(output, engines, run.Get(_format));
        return output.ToArray();
    }

    private void Watch(Invocation run, EngineExecutionStore calls)
    {
        run.Progress.End();
        byte[] shown = [];
        TimeSpan pause;
        do
        {
            long start = Stopwatch.GetTimestamp();
            byte[] latest = Render(run, Measure(run, calls));
            bool hasChanged = !latest.AsSpan().SequenceEqual(shown);
            if (hasChanged && !Console.IsOutputRedirected)
            {
                Console.Clear();
            }

            // Writing nothing still finds out when the reader has gone.
            run.Output.Write(hasChanged ? latest : []);
            shown = latest;

            // However large the files, watching them takes a small share of the machine.
            pause = ShortestPause + (4 * Stopwatch.GetElapsedTime(start));
        }
        while (!run.Cancellation.WaitHandle.WaitOne(pause));
    }
}
