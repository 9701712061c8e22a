using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using JsonEngine.Tests.Storage;

namespace JsonEngine.Tests.Collection;

public sealed partial class CollectTests : CollectorTest
{
    private const string Sample =
        """{"sample_id":"s-9","created_at":1700000060,"tier":"gold","input":"ping","output":"pong","validation":{"quality_score":0.97,"validated":true}}""";

    [Fact]
    public async Task Each_schema_goes_to_its_own_file()
    {
        Options.Training.AutoGenerateSamples = false;
        await using DataCollector collector = Open();
        collector.Collect(Call(1));
        collector.CollectEngineExecution(Execution);
        collector.CollectComparisonResult(Comparison(0.9).ToJson());
        collector.CollectTrainingSample(Encoding.UTF8.GetBytes(Sample));
        await collector.CollectAsync(new LlmLog { Model = "m" });
        await collector.CollectAsync(new EventSchema("tool_call", """{"required":["tool"]}"""), """{"tool":"search"}""");
        await collector.FlushAsync();

        Assert.Equal([1, 17], StoredNumbers());
        Assert.Equal("large", Assert.Single(Read("comparisons.jsonl")).GetProperty("winner").GetProperty("engine_id").GetString());
        Assert.Equal([Sample], Stored.Lines(Temp.Path, "training_samples.jsonl"));
        Assert.Equal(["""{"model":"m"}"""], Stored.Lines(Temp.Path, "llm_log.jsonl"));
        Assert.Equal(["""{"tool":"search"}"""], Stored.Lines(Temp.Path, "tool_call.jsonl"));
        Assert.Equal(5, Directory.GetFiles(Temp.Path).Length);
    }

    [Fact]
    public void Channels_can_be_renamed_and_switched_off()
    {
        Options.Output.Channels.Events.Filename = "calls.ndjson";
        Options.Output.Channels.TrainingSamples.Enabled = false;
        using (DataCollector collector = Open())
        {
            collector.Collect(Call(1));
            collector.Collect(Comparison(1));
            Assert.Equal(CollectStatus.Disabled, collector.CollectTrainingSample(Sample).Status);
        }

        Assert.Equal(["calls.ndjson", "comparisons.jsonl"], Directory.GetFiles(Temp.Path).Select(Path.GetFileName).Order());
    }

    [Theory]
    [InlineData("events")]
    [InlineData("Rejected")]
    [InlineData("../outside")]
    public void A_schema_cannot_take_the_file_of_another_or_leave_the_directory(string name)
    {
        using DataCollector collector = Open();
        Assert.Contains(name, Assert.Throws<JsonEngineException>(() => collector.Collect(new EventSchema(name, "{}"), "{}")).Message);
    }

    [Fact]
    public void A_pretty_printed_payload_is_stored_on_one_line_with_its_unknown_fields()
    {
        using (DataCollector collector = Open())
        {
            collector.Collect(LlmLog.Schema, "\uFEFF{\r\n  \"model\": \"a  b\\n\",\r\n  \"extra\": [ 1.50, { } ]\r\n}\r\n");
        }

        Assert.Equal("""{"model":"a  b\n","extra":[1.50,{}]}""" + "\n", File.ReadAllText(Temp.PathOf("llm_log.jsonl")));
    }

    [Fact]
    public void An_invalid_event_is_logged_counted_kept_and_skipped()
    {
        using DataCollector collector = Open();
        collector.Collect(Call(1));
        CollectResult typed = collector.Collect(Call(-5));
        CollectResult raw = collector.CollectEngineExecution("{\"cut\":\n");
        collector.CollectEngineExecution([(byte)'"', 0xE9, (byte)'"']);
        collector.Collect(Call(2));
        collector.Dispose();

        Assert.Equal((CollectStatus.Rejected, "/metrics/latency_ms"), (typed.Status, Assert.Single(typed.Errors).Pointer));
        Assert.Equal("json", Assert.Single(raw.Errors).Keyword);
        Assert.Equal([1, 2], StoredNumbers());
        Assert.Equal((5, 3, 2), (collector.Statistics.Received, collector.Statistics.Rejected, collector.Statistics.Written));
        Assert.StartsWith("Warning: Rejected an invalid engine_execution event: /metrics/latency_ms", Log.First());

        JsonElement[] rejected = Read("rejected.jsonl");
        Assert.Equal([Call(-5).ToJson(), "{\"cut\":\n", "\"\uFFFD\""], rejected.Select(line => line.GetProperty("payload").GetString()));
        Assert.Equal(typed.Errors[0].Message, rejected[0].GetProperty("errors")[0].GetProperty("message").GetString());
        Assert.Equal(0xE9, rejected[2].GetProperty("payload_base64").GetBytesFromBase64()[1]);
    }

    [Fact]
    public async Task Strict_validation_throws_and_still_keeps_the_payload()
    {
        Options.StrictValidation = true;
        await using (DataCollector collector = Open())
        {
            Assert.Contains("/metrics/latency_ms", Assert.Throws<InvalidEventException>(() => collector.Collect(Call(-1))).Message);
            await Assert.ThrowsAsync<InvalidEventException>(async () => await collector.CollectAsync(ComparisonResult.Schema, "{}"));
        }

        Assert.Equal(2, Read("rejected.jsonl").Length);
    }

    [Fact]
    public void Without_validation_only_what_is_no_JSON_object_is_rejected()
    {
        Options.Validation.Enabled = false;
        using DataCollector collector = Open();

        Assert.True(collector.Collect(Call(-1)).IsAccepted);
        Assert.True(collector.CollectComparisonResult("""{"anything":1}""").IsAccepted);
        Assert.True(collector.Collect(Comparison(1) with { Candidates = null! }).IsAccepted);
        Assert.All(["", "{", "{}{}", "42"], text => Assert.Equal(CollectStatus.Rejected, collector.CollectEngineExecution(text).Status));
    }

    [Fact]
    public void A_line_that_no_reader_would_take_is_rejected()
    {
        using (DataCollector collector = Open())
        {
            Assert.Contains("64 MiB", Assert.Single(collector.Collect(Call(1, new string('x', 64 << 20))).Errors).Message);
        }

        Assert.True(Assert.Single(Read("rejected.jsonl")).GetProperty("truncated").GetBoolean());
    }

    [Fact]
    public void Redaction_comes_before_every_file_and_the_log()
    {
        Options.Redact = (_, json) => json.Contains("boom") ? throw new FormatException(json) : json.Replace("secret", "***");
        using (DataCollector collector = Open())
        {
            collector.Collect(Call(1, "my secret"));
            collector.Collect(Call(-1, "my secret"));
            collector.Collect(Call(2, "secret boom"));
            collector.CollectEngineExecution("not JSON, but a secret"u8);
            collector.Collect(Comparison(1) with { Query = "secret?" });
            collector.Collect(Comparison(1) with { Winner = new() { EngineId = "secret", Score = 1 } });
        }

        Assert.Equal("my ***", Assert.Single(Read("events.jsonl")).GetProperty("input").GetString());
        Assert.Equal("***?", Assert.Single(Read("training_samples.jsonl")).GetProperty("input").GetString());
        Assert.Equal(4, Read("rejected.jsonl").Length);
        Assert.All(Directory.GetFiles(Temp.Path).Select(File.ReadAllText).Concat(Log), text => Assert.DoesNotContain("secret", text));
    }

    [Fact]
    public void Payloads_of_the_users_own_types_are_embedded()
    {
        Options.Payloads = PromptContext.Default;
        using (DataCollector collector = Open())
        {
            collector.Collect(new EngineExecution<Prompt, int>
            {
                TraceId = "t",
                TaskId = "chat",
                EngineId = "small",
                Timestamp = Time.GetUtcNow(),
                Input = new Prompt("hi"),
                Output = 7,
                Metrics = new() { LatencyMs = 1, Success = true },
            });
        }

        Assert.Contains("\"input\":{\"Text\":\"hi\"},\"output\":7", File.ReadAllText(EventsPath));
    }

    [Fact]
    public async Task A_closed_collector_refuses_events()
    {
        DataCollector collector = Open();
        collector.Collect(Call(1));
        await collector.DisposeAsync();
        collector.Dispose();
        await collector.FlushAsync();

        Assert.Throws<ObjectDisposedException>(() => collector.Collect(Call(2)));
        Assert.Equal([1], StoredNumbers());
    }

    [Fact]
    public void A_directory_that_cannot_be_made_is_reported_at_once() =>
        Assert.ThrowsAny<IOException>(() => DataCollector.Open(Path.Combine(Temp.Write("file", ""), "data")));

    internal sealed record Prompt(string Text);

    [JsonSerializable(typeof(Prompt))]
    internal sealed partial class PromptContext : JsonSerializerContext;
}
