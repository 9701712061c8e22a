using JsonEngine.Input;

namespace JsonEngine.Cli.Commands;

/// <summary>Passes records to a collector, and tells the file, line and cause of each invalid one.</summary>
internal sealed class CollectorFeed(Invocation run, SchemaArgument schema)
{
    private const int MostListed = 100;
    private const int BytesBetweenChecks = 4 << 20;

    private bool _hasSeenDisabled;

    /// <summary>Whether to wait out a full disk. A file can be collected again later, but a live stream cannot.</summary>
    public bool OutlastsFailures { get; init; }

    public long Invalid { get; private set; }

    public void Run(RecordReader reader, DataCollector collector)
    {
        Task flushed = Task.CompletedTask;
        long sinceCheck = 0;
        foreach (InputRecord record in reader.Read())
        {
            if (!TryCollect(record, collector))
            {
                run.Warn("Stopped at the first invalid event, because strict_validation is on.");
                break;
            }

            if (!OutlastsFailures && (sinceCheck += record.Json.Length) > BytesBetweenChecks)
            {
                // Waiting for the flush before the latest keeps reading and writing side by side.
                flushed.GetAwaiter().GetResult();
                (flushed, sinceCheck) = (collector.FlushAsync(), 0);
            }
        }

        run.Progress.End();
        ReportRest(reader.Report);
    }

    private bool TryCollect(InputRecord record, DataCollector collector)
    {
        try
        {
            CollectResult result = collector.Collect(schema.Name, schema.Validator, record.Json.Span);
            _hasSeenDisabled |= result.Status == CollectStatus.Disabled;
            if (result.Status == CollectStatus.Rejected)
            {
                Report(record, result.Errors);
            }

            return true;
        }
        catch (InvalidEventException invalid)
        {
            Report(record, invalid.Errors);
            return false;
        }
    }

    private void Report(InputRecord record, IReadOnlyList<ValidationError> errors)
    {
        if (++Invalid <= MostListed)
        {
            run.Warn(new BadLine(record.File, record.Line, string.Join(" ", errors)).ToString());
        }
    }

    private void ReportRest(ReadReport unreadable)
    {
        if (Invalid > MostListed)
        {
            run.Warn($"{Invalid - MostListed} more invalid events are listed only in rejected.jsonl.");
        }

        if (_hasSeenDisabled)
        {
            run.Warn($"The configuration switches the channel of {schema.Name} events off, so none was stored.");
        }

        Invalid += unreadable.SkippedLines;
        foreach (string message in unreadable.Messages)
        {
            run.Warn(message);
        }
    }
}
