using JsonEngine.Tracing;

namespace JsonEngine.ClickHouse.Tests;

public sealed class ChannelTests(Cluster cluster, CurrentServer current) : OnBothReleases(cluster, current)
{
    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Spans_and_scores_ship_from_a_collectors_directory(Release release)
    {
        Files.Write("events.jsonl", Calls.Lines(0, 2));
        Files.Write("trace_span.jsonl", """
            {"schema_version":1,"trace_id":"t","span_id":"s","name":"n","kind":"tool","started_at":"2026-01-01T00:00:00.25Z",
            "duration_ms":1.5,"success":true,"input":{"q":[1]},"output":"text","attributes":{"a.b":2}}
            """.ReplaceLineEndings("") + "\n");
        Files.Write("call_score.jsonl", """
            {"schema_version":1,"name":"good","value":0.5,"timestamp":1700000000,"source":"user","call_id":"c"}

            """);
        ClickHouseTable spans = new(NewTable(release)), scores = new(NewTable(release));
        await ClickHouseShipper.For<TraceSpanStore>(Files.Path, spans).ShipAsync();
        await ClickHouseShipper.For<CallScoreStore>(Files.Path, scores).ShipAsync();

        Assert.Equal(TraceSpanStore.FromJsonl(Files.Path).ToList().Single(), TraceSpanStore.From(spans).ToList().Single());
        Assert.Equal(CallScoreStore.FromJsonl(Files.Path).ToList().Single(), CallScoreStore.From(scores).ToList().Single());
    }
}
