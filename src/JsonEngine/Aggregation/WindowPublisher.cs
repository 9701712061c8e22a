using JsonEngine.CompilerServices;
using JsonEngine.Input;
using JsonEngine.Storage;

namespace JsonEngine.Aggregation;

/// <summary>
/// Writes the lines of finished windows. What has been written is learnt from the output file itself, so a crash between a write
/// and the checkpoint repeats nothing: a window gets a line only when it has more events than its latest line counts.
/// </summary>
internal sealed class WindowPublisher(AggregatorSettings settings, AggregatorState state, History history, PassReport report)
{
    public long Written { get; private set; }

    public long Revised { get; private set; }

    public void Publish(long now, CancellationToken cancellation)
    {
        HashSet<long> missing = ReadOutput();
        long[] finished = [.. state.Pending.TakeWhile(window => window + settings.WindowSeconds <= now)];
        foreach (var day in finished.Where(HasNews).Union(missing).Order().GroupBy(History.DayOf))
        {
            var lines = new EventWriter();
            foreach (AggregatedStats stats in Compute(day, cancellation))
            {
                lines.WriteLine(stats);
                Written++;
                Revised += stats.Revision > 1 ? 1 : 0;
            }

            new LineAppender(settings.OutputPath) { Mode = settings.Permissions.Mode }.Append(lines.WrittenSpan);
        }

        state.Pending.ExceptWith(finished);
        if (Written > 0)
        {
            ReadOutput();
        }
    }

    private bool HasNews(long window) => history[window].Events > history[window].Published.Events;

    private IEnumerable<AggregatedStats> Compute(IEnumerable<long> windows, CancellationToken cancellation)
    {
        var length = TimeSpan.FromSeconds(settings.WindowSeconds);
        using MemoryStream measurements = history.Read(windows);
        var stats = EngineExecutionStore.Scan(InputSet.FromStream(measurements, settings.StatePath), new() { Cancellation = cancellation })
            .StatsByWindow(length, settings.Percentiles)
            .ToList();
        return stats.GroupBy(engine => engine.Start!.Value, engine => engine.Value).Select(window => new AggregatedStats
        {
            WindowStart = window.Key,
            WindowEnd = window.Key + length,
            Revision = NextRevision(window.Key.ToUnixTimeSeconds()),
            Engines = [.. window],
        });
    }

    private long NextRevision(long window) => history[window].Published.Revision + (HasNews(window) ? 1 : 0);

    /// <summary>
    /// Notes the lines written since the checkpoint. If the file was deleted or edited, returns the windows whose lines it lost.
    /// </summary>
    private HashSet<long> ReadOutput()
    {
        using var tail = ChannelTail.Open(settings.OutputPath, state.Output);
        HashSet<long> missing = tail.Restarted
            ? [.. history.AllWindows.Where(window => history[window] is { Events: > 0, Published.Revision: > 0 })]
            : [];
        while (tail.Read() is { } lines)
        {
            var reader = new RecordReader(InputSet.FromLines(lines.Bytes, lines.Path, lines.FirstLine), channel: null, new()
            {
                SkipBadLines = true,
            });
            foreach (InputRecord record in reader.Read())
            {
                if (TryParse(record, reader) is { } line && (line.WindowEnd - line.WindowStart).TotalSeconds == settings.WindowSeconds)
                {
                    long window = line.WindowStart.ToUnixTimeSeconds();
                    history.NotePublished(window, line.Revision, line.Engines.Sum(engine => engine.Count ?? 0));
                    if (line.Revision == history[window].Published.Revision)
                    {
                        missing.Remove(window);
                    }
                }
            }

            report.Add(reader.Report);
        }

        state.Output = tail.Position;
        return missing;
    }

    private static AggregatedStats? TryParse(InputRecord record, RecordReader reader)
    {
        try
        {
            return AggregatedStats.Parse(record.Json.Span);
        }
        catch (JsonEngineException error)
        {
            reader.Reject(record, error.Message);
            return null;
        }
    }
}
