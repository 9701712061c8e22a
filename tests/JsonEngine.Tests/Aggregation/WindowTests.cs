namespace JsonEngine.Tests.Aggregation;

public sealed class WindowTests : AggregatorTest
{
    [Fact]
    public async Task The_llmperf_events_give_27_valid_lines_and_then_no_more()
    {
        Options.Aggregation.Sources = [PublicData.PathOf("llmperf/events.jsonl")];
        Assert.Equal((2845, 27), await Aggregate() is var first ? (first.EventsRead, first.WindowsWritten) : default);
        Assert.Equal((0, 0), await Aggregate() is var second ? (second.EventsRead, second.WindowsWritten) : default);

        Assert.Equal(27, Windows.Length);
        Assert.Equal(2845, Summary.Sum(line => line.Count));
        Assert.All(Windows, line => Assert.Empty(line.Validate()));
    }

    [Fact]
    public async Task A_window_is_written_once_the_clock_has_passed_its_end_whatever_lies_in_the_future()
    {
        long start = Now;
        Append(Calls.At(start - 1, 1), Calls.At(start, 1), Calls.At(start + 299, 1), Calls.At(0, 1) with
        {
            Timestamp = DateTimeOffset.MaxValue,
        });
        Time.Advance(TimeSpan.FromSeconds(299));
        Assert.Equal(2, (await Aggregate()).WindowsOpen);
        Assert.Equal([(start - 300, 1, 1)], Summary);

        Time.Advance(TimeSpan.FromSeconds(1));
        await Aggregate();
        Assert.Equal([(start - 300, 1, 1), (start, 1, 2)], Summary);
        Assert.Equal(Time.GetUtcNow(), Windows[1].WindowEnd);
    }

    [Fact]
    public async Task A_late_event_revises_its_window_exactly_even_after_the_others_were_deleted()
    {
        Append(Calls.At(0, 10), Calls.At(1, 20), Calls.At(300, 5));
        await Aggregate();
        File.Delete(EventsPath);
        Append(Calls.At(2, 90));

        Assert.Equal(1, (await Aggregate()).WindowsRevised);
        Assert.Equal([(0, 1, 2), (300, 1, 1), (0, 2, 3)], Summary);
        Assert.Equal((20, 40), (Windows[2].Engines[0].LatencyMs!.P50, Windows[2].Engines[0].LatencyMs!.Avg));
    }

    [Fact]
    public async Task Late_events_rolls_compression_and_retention_give_the_figures_of_one_query()
    {
        Options.Output.Rolling.MaxBytes = 10_000;
        Options.Output.Rolling.Compression = FileCompression.Zstd;
        Options.Output.Retention.MaxBytes = 1;
        var random = new Random(1);
        List<EngineExecution<string, string>> all = [];
        long read = 0;
        for (int round = 0; round < 8; round++)
        {
            await using (DataCollector collector = Open())
            {
                for (int count = random.Next(200); count > 0; count--)
                {
                    all.Add(Calls.Random(random, round == 3 ? 200_000 : 3000));
                    collector.Collect(all[^1]);
                }
            }

            read += (await Aggregate()).EventsRead;
        }

        Assert.Equal(all.Count, read);
        Assert.InRange(Read("events.jsonl").Length, 0, all.Count / 2);
        Calls.AssertFinalFigures(Temp.Path, all);
    }

    [Fact]
    public async Task The_window_the_percentiles_and_the_file_names_can_be_set()
    {
        Options.Aggregation.WindowMinutes = 0.5;
        Options.Aggregation.ComputePercentiles = [25];
        Options.Output.Channels.Events.Filename = "calls.jsonl";
        Options.Output.Channels.AggregatedStats.Filename = "windows.jsonl";
        Temp.Write("calls.jsonl", Calls.Lines(Calls.At(0, 0), Calls.At(29, 100), Calls.At(30, 7)));
        await Aggregate();

        AggregatedStats[] windows = Calls.Windows(Temp.Path, "windows.jsonl");
        Assert.Equal([30, 30], windows.Select(line => (line.WindowEnd - line.WindowStart).TotalSeconds));
        Assert.Contains("""{"min":0,"max":100,"avg":50,"p25":25}""", windows[0].ToJson());
    }

    [Fact]
    public async Task Another_window_length_starts_afresh_and_going_back_repeats_nothing()
    {
        Append(Calls.At(0, 1), Calls.At(300, 1));
        foreach (int minutes in (int[])[5, 10, 5])
        {
            Options.Aggregation.WindowMinutes = minutes;
            await Aggregate();
        }

        Assert.Equal([(0, 1, 1), (300, 1, 1), (0, 1, 2)], Summary);
    }

    [Theory]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public async Task Switched_off_it_does_nothing(bool aggregation, bool channel)
    {
        (Options.Aggregation.Enabled, Options.Output.Channels.AggregatedStats.Enabled) = (aggregation, channel);
        Append(Calls.At(0, 1));
        await Aggregate();

        Assert.Equal([EventsPath], Directory.GetFileSystemEntries(Temp.Path));
    }

    [Fact]
    public async Task History_expires_by_option_and_a_later_event_is_reported_instead_of_giving_wrong_figures()
    {
        Options.Aggregation.HistoryDays = 2;
        Append(Calls.At(0, 1));
        await Aggregate();
        Time.Advance(TimeSpan.FromDays(1.9));
        Append(Calls.At(1, 1));
        await Aggregate();
        Time.Advance(TimeSpan.FromDays(2.1));
        await Aggregate();
        Assert.Empty(Directory.GetFiles(Temp.Path, "*.history", SearchOption.AllDirectories));

        Append(Calls.At(2, 1));
        Assert.Contains("history_days", Assert.Single((await Aggregate()).Report.Warnings));
        Assert.Equal([(0, 1, 1), (0, 2, 2)], Summary);
    }

    [Fact]
    public async Task Started_it_follows_the_clock_outlasts_a_failure_and_makes_a_final_pass()
    {
        long start = Now;
        DirectoryInfo inTheWay = Directory.CreateDirectory(Temp.PathOf("aggregated_stats.jsonl"));
        Append(Calls.At(0, 1), Calls.At(start, 1));
        await using var aggregator = new MetricsAggregator(Options);
        aggregator.Start();
        await Wait.UntilAsync(() => aggregator.LastError is not null);

        inTheWay.Delete();
        await Wait.UntilAsync(() =>
        {
            Time.Advance(TimeSpan.FromSeconds(30));
            return aggregator.LastError is null && Windows.Length == 2;
        });

        // The clock stands still from here on, so a stop that waited for the next pass would never end.
        Append(Calls.At(1, 1));
        await aggregator.StopAsync();
        Assert.Equal([(0, 1, 1), (start, 1, 1), (0, 2, 2)], Summary);
    }
}
