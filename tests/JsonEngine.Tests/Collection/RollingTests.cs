using JsonEngine.Storage;
using JsonEngine.Tests.Storage;

namespace JsonEngine.Tests.Collection;

public sealed class RollingTests : CollectorTest
{
    private IReadOnlyList<string> Files => ChannelFiles.List(Temp.Path, "events.jsonl");

    [Theory]
    [InlineData(FileCompression.None, ".jsonl")]
    [InlineData(FileCompression.Gzip, ".jsonl.gz")]
    [InlineData(FileCompression.Zstd, ".jsonl.zst")]
    public void Files_roll_by_size_and_keep_their_order(FileCompression compression, string extension)
    {
        Options.Output.Rolling.MaxBytes = 2000;
        Options.Output.Rolling.Compression = compression;
        CollectAndClose(0, 100);

        Assert.Equal(Enumerable.Range(0, 100), StoredNumbers());
        Assert.All(Files.SkipLast(1), path => Assert.InRange(Stored.Text(path).Length, 1800, 2000));
        Assert.All(Files.SkipLast(1), path => Assert.EndsWith(extension, path));
        Assert.Equal(Files, Directory.GetFiles(Temp.Path).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Files_roll_by_day_also_across_restarts()
    {
        Options.Output.Rolling.Daily = true;
        CollectAndClose(0, 1);
        Time.Advance(TimeSpan.FromHours(11.9));
        CollectAndClose(1, 1);
        Time.Advance(TimeSpan.FromHours(0.2));
        CollectAndClose(2, 1);

        Assert.Equal([2, 1], Files.Select(path => File.ReadAllLines(path).Length));
        Assert.StartsWith("events.20260101T", Path.GetFileName(Files[0]));
    }

    [Fact]
    public async Task Retention_by_age_deletes_old_files_while_nothing_is_written()
    {
        Options.Aggregation.Enabled = false;
        Options.Output.Rolling.Daily = true;
        Options.Output.Retention.MaxAgeDays = 2.5;
        for (int day = 0; day < 5; day++)
        {
            Time.Advance(TimeSpan.FromDays(1));
            CollectAndClose(day, 1);
        }

        Assert.Equal([2, 3, 4], StoredNumbers());

        await using DataCollector idle = Open();
        Time.Advance(TimeSpan.FromDays(3));
        await Wait.UntilAsync(() => Files.Count == 1);
        Assert.Equal([4], StoredNumbers());
    }

    [Fact]
    public void Retention_by_size_deletes_the_oldest_files()
    {
        Options.Aggregation.Enabled = false;
        Options.Output.Rolling.MaxBytes = 1000;
        Options.Output.Retention.MaxBytes = 3000;
        CollectAndClose(0, 100);

        Assert.InRange(Files.Sum(path => new FileInfo(path).Length), 2000, 3000);
        Assert.Equal(Enumerable.Range(0, 100).TakeLast(StoredNumbers().Length), StoredNumbers());
    }

    [Fact]
    public void Retention_waits_for_an_aggregator_that_never_ran_and_for_every_other_consumer()
    {
        Options.Output.Rolling.MaxBytes = 1000;
        Options.Output.Retention.MaxBytes = 1;
        CollectAndClose(0, 30);
        Assert.Equal(30, StoredNumbers().Length);
        Assert.Contains(Log, message => message.Contains("'aggregator' has not read"));

        ChannelPosition end = ChannelPosition.Start;
        Stored.NewLines(EventsPath, ref end);
        new ChannelCheckpoint(EventsPath, "aggregator").Save(end);
        new ChannelCheckpoint(EventsPath, "shipper").Save(ChannelPosition.Start);
        CollectAndClose(30, 30);
        Assert.Equal(60, StoredNumbers().Length);

        new ChannelCheckpoint(EventsPath, "shipper").Save(end);
        CollectAndClose(60, 0);
        Assert.InRange(StoredNumbers()[0], 24, 30);
    }

    private void CollectAndClose(int first, int count)
    {
        using DataCollector collector = Open();
        CollectCalls(collector, first, count);
    }
}
