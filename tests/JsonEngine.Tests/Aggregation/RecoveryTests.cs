using JsonEngine.Tests.Storage;

namespace JsonEngine.Tests.Aggregation;

public sealed class RecoveryTests : AggregatorTest
{
    private string StatsPath => Temp.PathOf("aggregated_stats.jsonl");

    [Fact]
    public async Task Killed_aggregators_two_at_a_time_end_with_the_figures_of_one_clean_run()
    {
        var random = new Random(3);
        List<EngineExecution<string, string>> all = [];
        Options.Output.Rolling.MaxBytes = 100_000;
        await using (DataCollector collector = Open())
        {
            Task kills = Parallel.ForAsync(0, 10, new ParallelOptions { MaxDegreeOfParallelism = 2 }, async (run, _) =>
            {
                // Events keep coming, so after its first pass a child is nearly always inside another.
                using var child = new ChildProcess(["aggregate", Temp.Path]);
                await child.ReadLineAsync(skip: run % 4);
            });
            while (!kills.IsCompleted)
            {
                all.Add(Calls.Random(random, 3000));
                collector.Collect(all[^1]);
                await collector.FlushAsync();
            }

            await kills;
        }

        Assert.Contains(Windows, line => line.Revision > 1);
        await Aggregate();
        Calls.AssertFinalFigures(Temp.Path, all);
    }

    [Fact]
    public async Task A_crash_anywhere_in_the_output_before_the_checkpoint_repeats_and_skips_nothing()
    {
        Append(Calls.At(0, 1));
        await Aggregate();
        string checkpoint = Directory.GetFiles(Temp.Path, "checkpoint.json", SearchOption.AllDirectories).Single();
        (byte[] oldCheckpoint, int oldLength) = (File.ReadAllBytes(checkpoint), File.ReadAllText(StatsPath).Length);
        Append(Calls.At(1, 1), Calls.At(300, 1), Calls.At(100_000, 1));
        await Aggregate();
        string clean = File.ReadAllText(StatsPath);

        IEnumerable<int> lineEnds = Enumerable.Range(oldLength, clean.Length - oldLength + 1).Where(length => clean[length - 1] == '\n');
        foreach (int written in lineEnds.SelectMany(end => new[] { end - 40, end - 1, end }).Where(length => length >= oldLength))
        {
            File.WriteAllBytes(checkpoint, oldCheckpoint);
            File.WriteAllText(StatsPath, clean[..written]);
            await Aggregate();
            Assert.Equal(clean.TrimEnd(), File.ReadAllText(StatsPath).TrimEnd());
        }
    }

    [Fact]
    public async Task Aggregators_at_once_write_each_window_once()
    {
        Append(Enumerable.Range(0, 50).Select(window => Calls.At(window * 300, 1)));
        AggregationResult[] results = await Task.WhenAll(Aggregate(), Aggregate(), Aggregate());

        Assert.Equal((50, 50), (results.Sum(result => result.WindowsWritten), Windows.Length));
    }

    [Fact]
    public async Task Without_its_checkpoint_it_still_repeats_no_line()
    {
        Append(Calls.At(0, 1), Calls.At(300, 1));
        await Aggregate();
        Directory.Delete(Temp.PathOf(".jsonengine"), recursive: true);
        Append(Calls.At(301, 1));
        await Aggregate();

        Assert.Equal([(0, 1, 1), (300, 1, 1), (300, 2, 2)], Summary);
    }

    [Fact]
    public async Task Lines_deleted_from_the_output_come_back()
    {
        Append(Calls.At(0, 1), Calls.At(300, 1));
        await Aggregate();
        File.WriteAllLines(StatsPath, File.ReadAllLines(StatsPath)[1..]);
        await Aggregate();
        Assert.Equal([(300, 1, 1), (0, 1, 1)], Summary);

        File.Delete(StatsPath);
        Append(Calls.At(301, 1));
        await Aggregate();
        Assert.Equal([(0, 1, 1), (300, 2, 2)], Summary);
    }

    [Fact]
    public async Task The_history_holds_no_text_of_a_call_and_its_damage_is_named()
    {
        Append(Calls.At(0, 1));
        await Aggregate();
        string history = Directory.GetFiles(Temp.Path, "*.history", SearchOption.AllDirectories).Single();
        byte[] bytes = File.ReadAllBytes(history);
        using var decompressor = new ZstdSharp.Decompressor();
        string kept = System.Text.Encoding.UTF8.GetString(decompressor.Unwrap(bytes.AsSpan(32..^32)));
        Assert.Contains("\"input\":\"\",\"output\":\"\"", kept);

        bytes[50] ^= 1;
        File.WriteAllBytes(history, bytes);
        Append(Calls.At(1, 1));
        Assert.StartsWith($"{history} is missing or damaged", (await Assert.ThrowsAsync<JsonEngineException>(Aggregate)).Message);
    }
}
