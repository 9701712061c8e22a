using System.Collections.Concurrent;
using JsonEngine.Storage;

namespace JsonEngine.Tracing;

/// <summary>What became of a batch of spans.</summary>
internal sealed record IntakeCounts
{
    public long Spans { get; set; }

    public long Repeats { get; set; }

    public long Calls { get; set; }

    public long UnpricedCalls { get; set; }

    public long Rejected { get; set; }

    public string? FirstRejection { get; set; }

    public void Reject(string reason) => (Rejected, FirstRejection) = (Rejected + 1, FirstRejection ?? reason);
}

/// <summary>
/// Stores spans that come from outside, each once, and each model call once. Batches that arrive during a write share the next one.
/// A span and its call are looked up apart, so a batch that a crash cut anywhere is made whole by sending it again.
/// </summary>
/// <param name="collector">Writes the events.</param>
/// <param name="capacity">About half the spans and calls that are remembered without a look at the files.</param>
internal sealed class SpanIntake(DataCollector collector, int capacity = 50_000)
{
    /// <summary>After this, an event that its producer promised is on disk or will never be.</summary>
    private static readonly TimeSpan Promised = TimeSpan.FromMinutes(1);

    private readonly ConcurrentQueue<Batch> _waiting = [];
    private readonly string _spansPath = collector.PathOf(TraceSpan.Schema.Name);
    private readonly string _store = CallSpan.StoreOf(collector);
    private SpanLedger? _ledger;
    private int _unserved;

    /// <summary>Completes once all of it is on disk.</summary>
    /// <exception cref="IOException">Not all of it may be, and it can safely be sent again.</exception>
    public Task StoreAsync(IReadOnlyList<SpanReading> spans, IntakeCounts counts)
    {
        if (spans.Count == 0 || !collector.IsEnabled)
        {
            return Task.CompletedTask;
        }

        var batch = new Batch(spans, counts, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        _waiting.Enqueue(batch);
        if (Interlocked.Increment(ref _unserved) == 1)
        {
            _ = Task.Run(ServeAsync);
        }

        return batch.Done.Task;
    }

    private async Task ServeAsync()
    {
        for (int count = Volatile.Read(ref _unserved); count > 0; count = Interlocked.Add(ref _unserved, -count))
        {
            List<Batch> batches = [.. Enumerable.Range(0, count).Select(_ => _waiting.TryDequeue(out var batch) ? batch : null!)];
            try
            {
                await WriteAsync(batches).ConfigureAwait(false);
                batches.ForEach(batch => batch.Done.SetResult());
            }
            catch (Exception error)
            {
                batches.ForEach(batch => batch.Done.SetException(error));
            }
        }
    }

    private async Task WriteAsync(List<Batch> batches)
    {
        // The ledger must see what this process has collected by other ways. A failing disk ends the matter here too.
        await collector.FlushAsync().ConfigureAwait(false);
        using var othersWait = new FileLock(StateDirectory.PathFor(_spansPath, "intake.lock")).Acquire();
        try
        {
            while (_ledger?.CatchUp() != true)
            {
                _ledger = new SpanLedger(_spansPath, collector.PathOf(EngineExecution<string, string>.Schema.Name), capacity);
            }

            _ledger.Recall([.. batches.SelectMany(batch => batch.Spans).Select(reading => reading.Span)]);
            await WriteAsync(_ledger, batches).ConfigureAwait(false);
            await collector.FlushAsync().ConfigureAwait(false);
        }
        catch
        {
            // It may count on events that were never buffered.
            _ledger = null;
            throw;
        }
    }

    private async Task WriteAsync(SpanLedger ledger, List<Batch> batches)
    {
        List<Arrival> arrivals =
            [.. batches.SelectMany(batch => batch.Spans.Select(span => new Arrival(span, ledger[span.Span.TraceId], batch.Counts)))];
        arrivals.ForEach(Announce);
        foreach (var arrival in arrivals.Where(one => one.Reading.Call is not null || one.Reading.Span.Kind == TraceSpanKind.Model)
            .OrderByDescending(one => one.Trace.DepthOf(one.Reading.Span)))
        {
            arrival.Verdict = Judge(arrival, ledger);
        }

        foreach (var arrival in arrivals)
        {
            (SpanReading reading, TraceLedger trace, IntakeCounts counts) = arrival;
            var inherited = trace.InheritedBy(reading.Span);
            if (arrival.Verdict == CallVerdict.New && await CollectAsync(reading.CallWith(inherited), counts).ConfigureAwait(false))
            {
                counts.Calls++;
                counts.UnpricedCalls += reading.Call!.Metrics is { CostUsd: null, TokensInput: not null } ? 1 : 0;
            }

            if (trace.IsStored(reading.Span.SpanId))
            {
                counts.Repeats++;
            }
            else if (await CollectAsync(reading.SpanFor(arrival.Verdict, inherited), counts).ConfigureAwait(false))
            {
                trace.MarkStored(reading.Span.SpanId);
                counts.Spans++;
            }
        }
    }

    private static CallVerdict Judge(Arrival arrival, SpanLedger ledger)
    {
        var call = arrival.Reading.Call is { } told ? CallEntry.Of(told) : null;
        var verdict = arrival.Trace.Judge(arrival.Reading.Span.SpanId, call);
        if (verdict != CallVerdict.None && call is not null)
        {
            // Also when another has recorded it, as the spans round it repeat it.
            verdict = ledger.Unplaced.Holds(call) ? CallVerdict.Recorded : verdict;
            arrival.Trace.Add(call);
        }

        return verdict;
    }

    private void Announce(Arrival arrival)
    {
        var span = SpanEntry.Of(arrival.Reading.Span);
        arrival.Trace.Add(span);
        if (arrival.Reading.RecordedIn == _store && span.Period.End > (DateTime.UtcNow - Promised).Ticks)
        {
            bool isEmbedding = arrival.Reading.IsEmbedding || span.Name.StartsWith(CallReader.EmbeddingTask, StringComparison.Ordinal);
            arrival.Trace.Add(new CallEntry(span.SpanId, span.SpanId, span.ParentSpanId, "", span.Period) { IsEmbedding = isEmbedding });
        }
    }

    private async ValueTask<bool> CollectAsync<TEvent>(TEvent value, IntakeCounts counts)
        where TEvent : IEvent<TEvent>
    {
        CollectResult? result;
        while ((result = collector.Offer(value)) is null)
        {
            await collector.FlushAsync().ConfigureAwait(false);
        }

        if (result.Value.Errors is [var error, ..])
        {
            counts.Reject($"Its {TEvent.Schema.Name} is invalid. {error}");
        }

        return result.Value.IsAccepted;
    }

    private sealed record Batch(IReadOnlyList<SpanReading> Spans, IntakeCounts Counts, TaskCompletionSource Done);

    private sealed record Arrival(SpanReading Reading, TraceLedger Trace, IntakeCounts Counts)
    {
        public CallVerdict Verdict { get; set; }
    }
}
