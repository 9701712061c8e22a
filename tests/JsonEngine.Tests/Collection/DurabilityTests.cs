using JsonEngine.Tests.Storage;

namespace JsonEngine.Tests.Collection;

public sealed class DurabilityTests : CollectorTest
{
    [Fact]
    public async Task A_flush_syncs_the_file_and_a_new_entry_syncs_the_directory()
    {
        Options.Output.Rolling.MaxBytes = 400;
        await using DataCollector collector = Open();
        string[][] expected =
        [
            ["sync directory", "write", "sync events.jsonl"],
            ["write", "sync events.jsonl"],
            ["sync directory", "write", "sync events.jsonl"],
        ];
        foreach (string[] calls in expected)
        {
            Disk.Calls.Clear();
            collector.Collect(Call(1));
            await collector.FlushAsync();
            Assert.Equal(calls, Disk.Calls);
        }
    }

    [Theory]
    [InlineData(Fault.Full)]
    [InlineData(Fault.ShortWrite)]
    [InlineData(Fault.FailedSync)]
    [InlineData(Fault.ShortWriteAndFailedTruncate)]
    [InlineData(Fault.FailedSyncAndFailedTruncate)]
    public async Task A_failed_write_is_reported_and_then_resumes_by_itself_with_each_event_once(Fault fault)
    {
        await using DataCollector collector = Open();
        CollectCalls(collector, 0, 3);
        await collector.FlushAsync();
        long lengthBefore = new FileInfo(EventsPath).Length;

        Disk.Fault = fault;
        CollectCalls(collector, 3, 10);
        IOException error = await Assert.ThrowsAsync<IOException>(() => collector.FlushAsync());
        Assert.StartsWith($"10 events could not be written to {EventsPath}.", error.Message);
        Assert.NotNull(collector.Statistics.WriteError);
        if (fault is Fault.Full or Fault.ShortWrite or Fault.FailedSync)
        {
            // Between two attempts, which hold this lock.
            using IDisposable idle = JsonEngine.Storage.FileLock.Of(EventsPath).Acquire();
            Assert.Equal(lengthBefore, new FileInfo(EventsPath).Length);
        }

        CollectCalls(collector, 13, 2);
        await Assert.ThrowsAsync<IOException>(() => collector.FlushAsync());
        Disk.Fault = Fault.None;
        await Wait.UntilAsync(() => collector.Statistics.Written == 15);
        await collector.FlushAsync();

        Assert.Equal(Enumerable.Range(0, 15), StoredNumbers());
        Assert.Null(collector.Statistics.WriteError);
        Assert.Single(Log, message => message.StartsWith("Error: Cannot write", StringComparison.Ordinal));
        Assert.Single(Log, message => message.EndsWith("has resumed.", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_failure_between_two_rolls_of_one_batch_repeats_nothing()
    {
        Options.Output.Rolling.MaxBytes = 1000;
        await using DataCollector collector = Open();
        int writes = 0;
        Disk.Writing = () => Disk.Fault = ++writes == 3 ? Fault.ShortWrite : Fault.None;
        CollectCalls(collector, 0, 30);

        await Assert.ThrowsAsync<IOException>(() => collector.FlushAsync());
        await collector.FlushAsync();
        Assert.Equal(Enumerable.Range(0, 30), StoredNumbers());
        Assert.Equal((30, 0), (collector.Statistics.Written, collector.Statistics.BufferedBytes));
    }

    [Fact]
    public async Task Disposal_says_what_it_could_not_write()
    {
        DataCollector collector = Open();
        Disk.Fault = Fault.Full;
        CollectCalls(collector, 0, 4);

        IOException error = await Assert.ThrowsAsync<IOException>(async () => await collector.DisposeAsync());
        Assert.Matches("^4 events could not be written .* They are lost.* No space left", error.Message);
        Assert.Contains(Log, message => message.StartsWith("Critical: Lost 4 events", StringComparison.Ordinal));
        collector.Dispose();
    }

    [Fact]
    public void Opening_sets_a_torn_tail_aside()
    {
        File.WriteAllText(EventsPath, Execution + "\n" + Execution[..40]);
        using DataCollector collector = Open();

        Assert.Equal(Execution + "\n", File.ReadAllText(EventsPath));
        Assert.Equal(Execution[..40] + "\n", File.ReadAllText(EventsPath + ".torn"));
        Assert.Contains("torn last line of 40 bytes", Assert.Single(Log));
    }

    [Theory]
    [InlineData("rename")]
    [InlineData("truncate")]
    [InlineData("delete")]
    [InlineData("delete the directory")]
    public async Task Writing_goes_on_after_a_change_from_outside(string change)
    {
        await using DataCollector collector = Open();
        CollectCalls(collector, 0, 3);
        await collector.FlushAsync();
        Action act = change switch
        {
            "rename" => () => File.Move(EventsPath, EventsPath + ".1"),
            "truncate" => () => File.WriteAllText(EventsPath, ""),
            "delete" => () => File.Delete(EventsPath),
            _ => () => Directory.Delete(Temp.Path, recursive: true),
        };
        act();

        CollectCalls(collector, 3, 2);
        await collector.FlushAsync();
        Assert.Equal([3, 4], StoredNumbers());
    }
}
