using System.Text.Json;
using JsonEngine.Erasing;
using JsonEngine.Storage;
using JsonEngine.Tests.Aggregation;
using JsonEngine.Tests.Storage;

namespace JsonEngine.Tests.History;

public sealed class EraseTests : AggregatorTest
{
    private IEnumerable<string> AllFiles => Directory.GetFiles(Temp.Path, "*", SearchOption.AllDirectories);

    [Fact]
    public void A_user_goes_from_every_channel_and_from_the_index_and_all_else_stays_byte_for_byte()
    {
        const string Hers = """{"model_call":{"user_id":"o'hara"},"n":1}""", Other = """{ "model_call": {"user_id": "bo"}, "n": 2.50 }""";
        Temp.Write("events.jsonl", $"{Hers}\r\n{Other}\r\n\n{Hers}");
        Temp.Write("events.20260101T000000000Z-0000.jsonl", $"{Hers}\n");
        Temp.Write("trace_span.jsonl", "{\"user_id\":\"bo\"}\n{\"user_id\":\"o\\u0027hara\"}\n");
        Temp.Write("own.jsonl", "{\"user_id\":\"o'hara\"}{\"user_id\":\"bo\"}\n");
        Temp.Write("call_score.jsonl", "{\"value\":1}\n");
        Temp.Write("rejected.jsonl", $"{{\"payload\":{JsonSerializer.Serialize(Hers)}}}\n{{\"payload\":\"{{}}\"}}\n");
        Indexing.DirectoryIndex.Update(Temp.Path);
        var before = AllFiles.ToDictionary(path => path, File.ReadAllBytes);

        Assert.Equal(6, Eraser.Count(Temp.Path, Eraser.OfUser("o'hara")).Events);
        Assert.Equal(before, AllFiles.ToDictionary(path => path, File.ReadAllBytes));

        var result = Eraser.Erase(Temp.Path, Eraser.OfUser("o'hara"));

        Assert.Equal(
            "call_score.jsonl 0, events.jsonl 3, own.jsonl 1, rejected.jsonl 1, trace_span.jsonl 1",
            string.Join(", ", result.EventsByChannel.Select(channel => $"{channel.Key} {channel.Value}")));
        Assert.Equal((true, 0), (result.IsComplete, result.Warnings.Count));
        Assert.Equal($"{Other}\r\n\n", File.ReadAllText(EventsPath));
        Assert.Equal("{\"user_id\":\"bo\"}\n", File.ReadAllText(Temp.PathOf("own.jsonl")));
        Assert.DoesNotContain(AllFiles, path => File.ReadAllText(path).Contains("hara", StringComparison.Ordinal));
        Assert.Equal(0, Eraser.Erase(Temp.Path, Eraser.OfUser("o'hara")).Events);
    }

    [Fact]
    public void A_channel_without_the_columns_is_left_alone_and_a_near_miss_is_pointed_out()
    {
        Temp.Write("events.jsonl", "{\"model_call\":{\"user_id\":\"a\"}}\n");
        Temp.Write("own.jsonl", "{\"user_id\":\"a\"}\n{\"user_id\":\"b\"}\n");

        var result = Eraser.Erase(Temp.Path, "user_id != 'b'");

        Assert.Equal(1, result.Events);
        Assert.Equal(
            "events.jsonl also has the column 'model_call.user_id', which the condition does not test.", Assert.Single(result.Warnings));
    }

    [Fact]
    public void An_id_is_found_where_a_channel_has_it_as_a_number()
    {
        Temp.Write("a.jsonl", "{\"user_id\":42}\n{\"user_id\":7}\n");
        Temp.Write("b.jsonl", "{\"user_id\":\"42\"}\n");

        Assert.StartsWith("In a.jsonl: ", Assert.Throws<QueryException>(() => Eraser.Erase(Temp.Path, "user_id = 'x'")).Message);
        Assert.Equal(2, Eraser.Erase(Temp.Path, Eraser.OfUser("42")).Events);
    }

    [Theory]
    [InlineData("sesion_id != 's'", "No event in the directory has a column 'sesion_id'. Did you mean 'session_id'?")]
    [InlineData("session_id = 's' or usr = 'u'", "No event in the directory has a column 'usr'.")]
    [InlineData("1 = 1", "The condition names no column.")]
    [InlineData("session_id =", "")]
    public void A_mistake_erases_nothing(string condition, string message)
    {
        Temp.Write("events.jsonl", "{\"session_id\":\"s\"}\n");

        Assert.StartsWith(message, Assert.Throws<QueryException>(() => Eraser.Erase(Temp.Path, condition)).Message);
        Assert.Equal([EventsPath], AllFiles);
        Assert.NotEqual(0, new FileInfo(EventsPath).Length);
    }

    [Fact]
    public void What_cannot_be_read_stays_and_is_named_if_it_may_match()
    {
        const string Kept = "{\"session_id\":\"other\",oops\n{\"session_id\":\"s-1\",oops\n";
        Temp.Write("events.jsonl", Kept + "{\"session_id\":\"s-1\"}\n{\"session_id\":\"un");
        Temp.Write("events.jsonl.torn", "{\"session_id\":\"s-1\",\"inp\n");
        Temp.Write("events.20260101T000000000Z-0000.jsonl.gz", [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 3, 0xFF, 0xFF, 0xFF]);

        var result = Eraser.Erase(Temp.Path, Eraser.OfSession("s-1"));

        Assert.Equal((1, false), (result.Events, result.IsComplete));
        Assert.Collection(
            result.Warnings,
            warning => Assert.Contains("gzip data is damaged", warning),
            warning => Assert.Contains("events.jsonl.torn holds unfinished lines", warning),
            warning => Assert.Contains("events.jsonl, line 2: a line that cannot be read", warning));
        Assert.Equal(Kept + "{\"session_id\":\"un", File.ReadAllText(EventsPath));
    }

    [Fact]
    public void The_copies_that_a_killed_compression_left_go_too()
    {
        const string Rolled = "events.20260101T000000000Z-0000.jsonl";
        Array.ForEach(
            [Rolled, Rolled + ".zst", $".{Rolled}.gz.0123456789abcdef.tmp"], name => Temp.Write(name, "{\"session_id\":\"s-1\"}\n"));

        Assert.Equal(1, Eraser.Erase(Temp.Path, Eraser.OfSession("s-1")).Events);
        Assert.DoesNotContain(AllFiles, path => File.ReadAllText(path).Contains("s-1", StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_aggregator_counts_every_other_event_once()
    {
        Append(Enumerable.Range(0, 40).Select(second => Calls.At(second, 1)));
        await Aggregate();
        Append(Enumerable.Range(300, 40).Select(second => Calls.At(second, 1)));

        Assert.Equal(4, Eraser.Erase(Temp.Path, "trace_id in ('t-0', 't-39', 't-300', 't-320')").Events);
        Append(Calls.At(600, 1));

        Assert.Equal(39, (await Aggregate()).EventsRead);
        Assert.Equal([(0, 1, 40), (300, 1, 38), (600, 1, 1)], Summary);
    }

    [Fact]
    public async Task A_collector_that_writes_rolls_and_compresses_meanwhile_loses_nothing()
    {
        Options.Output.Rolling.MaxBytes = 30_000;
        Options.Output.Rolling.Compression = FileCompression.Zstd;
        int written = 0;
        await using (var collector = DataCollector.Open(Options))
        {
            using var stop = new CancellationTokenSource();
            var writing = Task.Run(async () =>
            {
                for (; !stop.IsCancellationRequested; written += 10)
                {
                    CollectCalls(collector, written, 10);
                    await collector.FlushAsync();
                }
            });
            for (int erasures = 0; erasures < 4;)
            {
                await collector.FlushAsync();
                erasures += File.Exists(EventsPath) && Eraser.Erase(Temp.Path, "metrics.latency_ms % 3 = 0").Events > 0 ? 1 : 0;
            }

            await stop.CancelAsync();
            await writing;
        }

        Eraser.Erase(Temp.Path, "metrics.latency_ms % 3 = 0");
        Assert.Equal(
            Enumerable.Range(0, written).Where(number => number % 3 != 0),
            Stored.Json(Temp.Path, "events.jsonl").Select(call => call.GetProperty("metrics").GetProperty("latency_ms").GetInt32()));
    }

    [Fact]
    public async Task A_running_collector_indexes_in_the_background()
    {
        await using var collector = DataCollector.Open(Options);
        CollectCalls(collector, 0, 1000);
        await collector.FlushAsync();
        Time.Advance(TimeSpan.FromSeconds(10));

        await Wait.UntilAsync(() => IndexSeal.Read(EventsPath) is { Parts: [_] });
        var files = new JsonEngine.Loading.FileSource(
            JsonEngine.Input.InputSet.FromPaths([Temp.Path]), SchemaOf<EngineExecutionStore>(), ReadOptions.Default);
        Assert.Equal(1000, files.Scan(new(new HashSet<int> { 1 }, 1, default), segment => segment.RowCount).Sum());
        Assert.Equal(0, files.BlocksRead);

        static Columns.TableSchema SchemaOf<TStore>()
            where TStore : CompilerServices.IEventStore<TStore> => TStore.Definition.Schema;
    }
}
