using JsonEngine.Storage;

namespace JsonEngine.Aggregation;

/// <summary>
/// One pass, under a lock that other aggregators wait for: new events go to the history, finished windows to the output, and then
/// the checkpoint commits both. After a crash the next pass starts from the old checkpoint, and finds the lines already written.
/// </summary>
internal static class AggregationPass
{
    /// <param name="settings">What to read and write.</param>
    /// <param name="now">The clock alone finishes windows, so that no event's date can close another window early.</param>
    /// <param name="cancellation">Abandons the pass.</param>
    public static AggregationResult Run(AggregatorSettings settings, DateTimeOffset now, CancellationToken cancellation)
    {
        var gate = new FileLock(StateDirectory.PathFor(settings.OutputPath, "aggregator.lock")) { Permissions = settings.Permissions };
        using IDisposable alone = gate.Acquire(cancellation);
        Disk.Real.CreateDirectory(settings.StatePath);
        var saved = AggregatorState.Load(settings.StatePath);
        AggregatorState state = saved.Copy();
        var report = new PassReport();
        using var history = new History(settings.StatePath, state.Days, now.ToUnixTimeSeconds(), settings.Permissions);

        long events = 0;
        foreach (EventSource source in settings.Sources)
        {
            SourceProgress progress = state.Sources.GetValueOrDefault(source.Key, SourceProgress.Start);
            HoldRetention(source, progress.Position, report);
            var feed = new HistoryFeed(source, settings, history, state.Pending);
            state.Sources[source.Key] = new SourceReader(source, feed, report, cancellation).Read(progress);
            events += feed.Added;
            report.Add(new ReadReport(0, [], [.. feed.Warnings()], []));
        }

        var publisher = new WindowPublisher(settings, state, history, report);
        publisher.Publish(now.ToUnixTimeSeconds(), cancellation);
        history.Sync();
        if (settings.HistoryDays is double days)
        {
            history.Expire(days, state.Pending);
        }

        if (!state.IsSameAs(saved))
        {
            state.Save(settings.StatePath, settings.Permissions);
            history.DeleteUnused();
            foreach (EventSource source in settings.Sources)
            {
                HoldRetention(source, state.Sources[source.Key].Position, report);
            }
        }

        return new AggregationResult
        {
            EventsRead = events,
            WindowsWritten = publisher.Written,
            WindowsRevised = publisher.Revised,
            WindowsOpen = state.Pending.Count,
            Report = report.Build(),
        };
    }

    /// <summary>Tells the source's retention what has been committed. It may lag behind the checkpoint, but never leads it.</summary>
    private static void HoldRetention(EventSource source, ChannelPosition position, PassReport report)
    {
        try
        {
            // Only a collector's directory has retention, and only rolled files matter to it.
            ChannelCheckpoint hold = source.Hold;
            bool isUpToDate = File.Exists(hold.FilePath) && hold.Load().Finished.SetEquals(position.Finished);
            if (!isUpToDate && Directory.Exists(Path.GetDirectoryName(hold.FilePath)))
            {
                hold.Save(position);
            }
        }
        catch (Exception error) when (source.IsExtra && Disk.IsFault(error))
        {
            report.Warn($"The retention of {source.Path} cannot be told what has been read: {error.Message}");
        }
    }
}
