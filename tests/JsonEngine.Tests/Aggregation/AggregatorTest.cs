using JsonEngine.Tests.Collection;

namespace JsonEngine.Tests.Aggregation;

public abstract class AggregatorTest : CollectorTest
{
    protected AggregatedStats[] Windows => Calls.Windows(Temp.Path);

    /// <summary>Of each line: the seconds from the origin to its window, its revision and its count.</summary>
    protected (long Start, long Revision, long Count)[] Summary =>
        [.. Windows.Select(
            line => ((long)(line.WindowStart - Calls.Origin).TotalSeconds, line.Revision, line.Engines.Sum(engine => engine.Count ?? 0)))];

    /// <summary>The seconds from the origin to the clock's time, which starts a window.</summary>
    protected long Now => (long)(Time.GetUtcNow() - Calls.Origin).TotalSeconds;

    protected void Append(params IEnumerable<EngineExecution<string, string>> calls) => File.AppendAllText(EventsPath, Calls.Lines(calls));

    /// <summary>Each pass is made by a new aggregator, as after a restart.</summary>
    protected async Task<AggregationResult> Aggregate()
    {
        await using var aggregator = new MetricsAggregator(Options);
        return await aggregator.RunOnceAsync();
    }
}
