using System.Diagnostics.Metrics;
using JsonEngine.Tests.Storage;

namespace JsonEngine.Tests.Collection;

public sealed class BufferingTests : CollectorTest
{
    [Fact]
    public async Task Reaching_the_buffer_size_triggers_a_write()
    {
        Options.Output.Channels.Events.BufferSize = 5;
        await using DataCollector collector = Open();
        CollectCalls(collector, 0, 4);
        Assert.Equal((4, 0), (collector.Statistics.BufferedEvents, collector.Statistics.Written));

        collector.Collect(Call(4));
        await Wait.UntilAsync(() => collector.Statistics.Written == 5);
        Assert.Equal([0, 1, 2, 3, 4], StoredNumbers());
        Assert.Single(Disk.Calls, "write");
    }

    [Fact]
    public async Task Each_channel_is_written_at_its_own_interval()
    {
        Options.Output.Channels.Events.AutoFlushSeconds = 30;
        await using DataCollector collector = Open();
        collector.Collect(Call(1));
        collector.Collect(new LlmLog());

        Time.Advance(TimeSpan.FromSeconds(29));
        await Wait.UntilAsync(() => collector.StatisticsOf("llm_log").Written == 1);
        Assert.Empty(StoredNumbers());

        Time.Advance(TimeSpan.FromSeconds(1));
        await Wait.UntilAsync(() => collector.Statistics.Written == 2);
        Assert.Equal([1], StoredNumbers());
    }

    [Fact]
    public async Task Sixteen_producers_on_a_small_buffer_lose_nothing_and_keep_their_order()
    {
        Options.Output.MaxBufferBytes = 200_000;
        await using DataCollector collector = Open();
        await Task.WhenAll(Enumerable.Range(0, 16).Select(producer =>
            Task.Factory.StartNew(() => CollectCalls(collector, producer * 2000, 2000), TaskCreationOptions.LongRunning)));
        await collector.FlushAsync();

        Assert.Equal(Enumerable.Range(0, 32_000), StoredNumbers().OrderBy(number => number / 2000));
        Assert.Equal((32_000, new FileInfo(EventsPath).Length), (collector.Statistics.Written, collector.Statistics.BytesWritten));
    }

    [Fact]
    public async Task Every_event_accepted_during_disposal_is_written()
    {
        Options.Output.MaxBufferBytes = 20_000;
        DataCollector collector = Open();
        int accepted = 0;
        Task[] producers = [.. Enumerable.Range(0, 4).Select(_ => Task.Factory.StartNew(Produce, TaskCreationOptions.LongRunning))];
        await Wait.UntilAsync(() => accepted > 500);
        await collector.DisposeAsync();

        await Assert.ThrowsAsync<ObjectDisposedException>(() => Task.WhenAll(producers));
        Assert.Equal(accepted, StoredNumbers().Length);

        void Produce()
        {
            while (collector.Collect(Call(1)).IsAccepted)
            {
                Interlocked.Increment(ref accepted);
            }
        }
    }

    [Fact]
    public async Task A_full_buffer_makes_callers_wait_until_the_disk_is_back()
    {
        await using DataCollector collector = await OpenWithFullBuffer();
        using var impatient = new CancellationTokenSource();
        Task<CollectResult> cancelled = collector.CollectAsync(Call(9), impatient.Token).AsTask();
        var blocked = new TaskCompletionSource<CollectResult>();
        var caller = new Thread(() => blocked.SetResult(collector.Collect(Call(3)))) { IsBackground = true };
        Task<CollectResult>[] waiting = [collector.CollectAsync(Call(2)).AsTask(), blocked.Task];
        caller.Start();
        await impatient.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled);
        await Wait.UntilAsync(() => caller.ThreadState.HasFlag(ThreadState.WaitSleepJoin) || !caller.IsAlive);
        Assert.DoesNotContain(waiting, call => call.IsCompleted);
        Assert.Equal(2, collector.Statistics.BufferedEvents);

        Disk.Fault = Fault.None;
        Assert.All(await Task.WhenAll(waiting), result => Assert.True(result.IsAccepted));
        await collector.FlushAsync();
        Assert.Equal([0, 1, 2, 3], StoredNumbers().Order());
    }

    [Fact]
    public async Task By_option_a_full_buffer_drops_counts_and_logs()
    {
        Options.Output.WhenFull = BufferFullMode.Drop;
        await using DataCollector collector = await OpenWithFullBuffer();
        Assert.Equal(CollectStatus.Dropped, collector.Collect(Call(2)).Status);
        Assert.Equal(CollectStatus.Dropped, (await collector.CollectAsync(Call(3))).Status);

        Disk.Fault = Fault.None;
        Time.Advance(TimeSpan.FromSeconds(1));
        await collector.FlushAsync();
        Assert.Equal([0, 1], StoredNumbers());
        Assert.Equal((4, 2), (collector.Statistics.Received, collector.Statistics.Dropped));
        Assert.Single(Log, message => message.StartsWith("Warning: Dropped 2 events", StringComparison.Ordinal));
    }

    [Fact]
    public void An_event_larger_than_the_buffer_is_written()
    {
        Options.Output.MaxBufferBytes = 1000;
        using (DataCollector collector = Open())
        {
            collector.Collect(Call(0));
            collector.Collect(Call(1, new string('x', 3_000_000)));
            collector.Collect(Call(2));
        }

        Assert.Equal([0, 1, 2], StoredNumbers());
    }

    [Fact]
    public void A_typed_event_is_collected_without_allocating()
    {
        const int Events = 20_000;
        using DataCollector collector = Open();
        EngineExecution<string, string> call = Call(1) with { Tags = ["a", "b"] };
        collector.Collect(call);

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < Events; i++)
        {
            collector.Collect(call);
        }

        // The runtime allocates a little, once, when a lock is first contended.
        Assert.Equal(0, (GC.GetAllocatedBytesForCurrentThread() - before) / Events);
    }

    [Fact]
    public void Counters_are_published_as_metrics()
    {
        using var meter = new OneMeter();
        Options.MeterFactory = meter;
        var seen = new System.Collections.Concurrent.ConcurrentDictionary<string, double>();
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Scope == meter)
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) => seen[$"{instrument.Name} {tags[0].Value}"] = value);
        listener.Start();

        using DataCollector collector = Open();
        CollectCalls(collector, 0, 3);
        collector.Collect(Call(-1));
        listener.RecordObservableInstruments();

        Assert.Equal(4, seen["jsonengine.events.received engine_execution"]);
        Assert.Equal(1, seen["jsonengine.events.rejected engine_execution"]);
        Assert.Equal(3, seen["jsonengine.buffer.events engine_execution"]);
        Assert.Equal(3 * (Call(0).ToJson().Length + 1), seen["jsonengine.buffer.size engine_execution"]);
    }

    /// <summary>One event is stuck with the writer, and another fills the buffer.</summary>
    private async Task<DataCollector> OpenWithFullBuffer()
    {
        Options.Output.MaxBufferBytes = 200;
        DataCollector collector = Open();
        Disk.Fault = Fault.Full;
        collector.Collect(Call(0));
        await Assert.ThrowsAsync<IOException>(() => collector.FlushAsync());
        collector.Collect(Call(1));
        return collector;
    }

    private sealed class OneMeter : IMeterFactory
    {
        private Meter? _meter;

        public Meter Create(MeterOptions options) => _meter = new Meter(options.Name, null, null, scope: this);

        public void Dispose() => _meter?.Dispose();
    }
}
