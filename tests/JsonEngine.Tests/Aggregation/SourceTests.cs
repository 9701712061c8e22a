using System.Text;
using System.Text.Json;

namespace JsonEngine.Tests.Aggregation;

public sealed class SourceTests : AggregatorTest
{
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    [Fact]
    public async Task Bad_lines_are_skipped_and_reported_once_with_their_true_numbers()
    {
        Append(Calls.At(0, 1), Calls.At(1, 1));
        await Aggregate();
        File.AppendAllText(EventsPath, "not, json\n");
        Assert.Equal(3, Assert.Single((await Aggregate()).Report.BadLines).Line);

        File.AppendAllText(EventsPath, "{\"engine_id\":\"no time\"}\n" + Calls.Lines(Calls.At(2, 1)) + "{\"cut");
        BadLine bad = Assert.Single((await Aggregate()).Report.BadLines);
        Assert.Equal((EventsPath, 4), (bad.File, bad.Line));
        Assert.Empty((await Aggregate()).Report.Messages);
        Assert.Equal([(0, 1, 2), (0, 2, 3)], Summary);
        Assert.Equal(2, Log.Count(message => message.StartsWith("Warning: Skipped 1 bad line", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task Values_whose_sum_would_overflow_do_not_stop_the_aggregator()
    {
        var absurd = Calls.At(
            0, "small", new() { LatencyMs = long.MaxValue, Success = true, TokensInput = long.MaxValue, CostUsd = double.MaxValue });
        Append(absurd, absurd, Calls.At(0, "small", new() { LatencyMs = 1, Success = true, TokensInput = 7 }));

        Assert.Contains("read as missing", Assert.Single((await Aggregate()).Report.Messages));
        EngineStats stats = Assert.Single(Windows).Engines[0];
        Assert.Equal((3, 7, null), (stats.Count, stats.TokensInput, stats.CostUsd));
    }

    [Fact]
    public async Task Identical_events_all_count()
    {
        Append(Calls.At(0, 1), Calls.At(0, 1));
        await Aggregate();
        Append(Calls.At(0, 1));
        await Aggregate();

        Assert.Equal([(0, 1, 2), (0, 2, 3)], Summary);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Editing_a_file_counts_no_event_twice(bool isSeenEmpty)
    {
        File.WriteAllText(EventsPath, "{oops}\n" + Calls.Lines(Calls.At(0, 1), Calls.At(0, 1), Calls.At(300, 1)));
        await Aggregate();
        if (isSeenEmpty)
        {
            File.WriteAllText(EventsPath, "");
            await Aggregate();
        }

        File.WriteAllText(EventsPath, Calls.Lines(Calls.At(0, 1), Calls.At(0, 1), Calls.At(0, 1), Calls.At(300, 1)));
        await Aggregate();

        Assert.Equal([(0, 1, 2), (300, 1, 1), (0, 2, 3)], Summary);
    }

    [Theory]
    [InlineData("mark and CRLF")]
    [InlineData("CR")]
    [InlineData("no final newline")]
    [InlineData("UTF-16")]
    [InlineData("array")]
    [InlineData("pretty")]
    [InlineData("gzip")]
    public async Task A_source_in_any_form_gives_the_same_windows_as_it_grows(string form)
    {
        var random = new Random(2);
        List<EngineExecution<string, string>> all = [];
        Options.Aggregation.Sources = ["imported.json", "./imported.json"];
        for (int round = 0; round < 2; round++)
        {
            all.AddRange(Enumerable.Range(0, 20).Select(_ => Calls.Random(random, 1000)));
            Temp.Write("imported.json", Encode(form, all));
            Assert.Equal((20, 0), await Aggregate() is var pass ? (pass.EventsRead, pass.Report.Messages.Count) : default);
        }

        Calls.AssertFinalFigures(Temp.Path, all);
    }

    [Fact]
    public async Task A_missing_source_is_a_warning_and_one_that_is_no_JSON_an_error()
    {
        Options.Aggregation.Sources = ["other.jsonl"];
        Assert.Contains("other.jsonl does not exist", Assert.Single((await Aggregate()).Report.Warnings));

        Temp.Write("other.jsonl", "a,b\n1,2\n");
        Assert.Contains("CSV", (await Assert.ThrowsAsync<InputException>(Aggregate)).Message);
    }

    [Fact]
    public async Task The_retention_of_another_collector_waits_for_us()
    {
        var theirs = new JsonEngineOptions
        {
            Output = { BasePath = Temp.PathOf("theirs"), Rolling = { MaxBytes = 500 }, Retention = { MaxBytes = 1 } },
            Aggregation = { Enabled = false },
        };
        Options.Aggregation.Sources = ["theirs/events.jsonl"];
        await using (var collector = DataCollector.Open(theirs))
        {
            await Aggregate();
            CollectCalls(collector, 0, 20);
        }

        Assert.Equal(20, (await Aggregate()).EventsRead);
        await DataCollector.Open(theirs).DisposeAsync();
        Assert.Single(Directory.GetFiles(Temp.PathOf("theirs")));
    }

    private static byte[] Encode(string form, List<EngineExecution<string, string>> calls)
    {
        string lines = Calls.Lines(calls);
        JsonElement[] elements = [.. calls.Select(call => JsonElement.Parse(call.ToJson()))];
        using var bytes = new MemoryStream();
        using (Stream output = JsonEngine.Storage.Compressed.Compress(bytes, form == "gzip" ? FileCompression.Gzip : FileCompression.None))
        {
            output.Write((form == "UTF-16" ? Encoding.Unicode : Encoding.UTF8).GetBytes(form switch
            {
                "mark and CRLF" => "\uFEFF" + lines.Replace("\n", "\r\n"),
                "CR" => lines.Replace('\n', '\r'),
                "no final newline" => lines.TrimEnd(),
                "array" => JsonSerializer.Serialize(elements),
                "pretty" => string.Join('\n', elements.Select(element => JsonSerializer.Serialize(element, Indented))),
                _ => lines,
            }));
        }

        return bytes.ToArray();
    }
}
