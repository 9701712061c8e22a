using System.Text;
using JsonEngine.Input;

namespace JsonEngine.Otlp.Tests;

public sealed class ImportTests : TraceTest
{
    private static readonly SentSpan First = SentSpan.Chat(0x0A, 0) with { Trace = 0xABC }, Second = First with { Id = 0xFB };

    private static readonly Dictionary<string, Func<byte[]>> Layouts = new()
    {
        ["a request a line"] = () => Utf8($"\n{SentSpan.Json(First)}\r\n{{}}\n{SentSpan.Json(Second)}"),
        ["an array"] = () => Utf8($"\uFEFF[\n{SentSpan.Json(First)},\n{SentSpan.Json(Second)}]"),
        ["spread over lines"] = () => Utf8(SentSpan.Json(First, Second).Replace("{", "{\n  ")),
        ["UTF-16"] = () => [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(SentSpan.Json(First, Second))],
        ["Tempo's answer"] = () => Utf8($$"""{"trace":{{SentSpan.Json(First, Second).Replace(First.TraceId, "ABC")}}}"""),
        ["field names"] = () =>
            Utf8(SentSpan.Json(First, Second).Replace("Spans", "_spans").Replace("Id", "_id").Replace("Value", "_value")),
        ["base64 ids"] = () => Utf8(SentSpan.Json(First, Second).Replace(First.TraceId, "AAAAAAAAAAAAAAAAAAAKvA==")),
        ["packed JSON"] = () => ReceiverTests.Gzip(Utf8(SentSpan.Json(First, Second))),
        ["protobuf"] = () => SentSpan.Protobuf(First, Second),
        ["packed protobufs, joined"] = () => ReceiverTests.Gzip([.. SentSpan.Protobuf(First), .. SentSpan.Protobuf(Second)]),
        ["the Collector's frames"] = () => [.. Frame(SentSpan.Protobuf(First)), .. Frame(SentSpan.Protobuf(Second))],
        ["its packed frames"] = () => [.. Frame(Zstd(Utf8(SentSpan.Json(First)))), .. Frame(Zstd(SentSpan.Protobuf(Second)))],
    };

    public static TheoryData<string> LayoutNames => [.. Layouts.Keys];

    [Theory]
    [InlineData("agentevals/tempo_export_with_batches.json", 86, 2, 4648, 0, 129, 0, 0.0020656)]
    [InlineData("agent-prism/rag_earnings_agent.json", 18, 1, 629, 0, 19, 0, 0.000343)]
    [InlineData("agent-prism/smol_deep_research_agent.json", 8, 6, 17_952, 5504, 7122, 4352, 0.65532)]
    public async Task Real_traces_give_their_known_figures_also_when_imported_twice(
        string file, int spans, int calls, int input, int cached, int output, int reasoning, double cost)
    {
        await ImportAsync(PublicData.PathOf($"traces/{file}"));
        var again = await ImportAsync(PublicData.PathOf($"traces/{file}"));

        var totals = TraceTree.Load(Data, Calls[0].TraceId)!.Totals;
        var known = new TraceTotals
        {
            Spans = spans,
            Calls = calls,
            TokensInput = input,
            TokensCached = cached,
            TokensOutput = output,
            TokensReasoning = reasoning,
        };
        Assert.Equal(known, totals with { CostUsd = null });
        Assert.Equal(cost, totals.CostUsd!.Value, 12);
        Assert.Equal((spans, calls, spans), (Spans.Length, Calls.Length, again.Counts.Repeats));
        Assert.DoesNotMatch("(?i)helm releases|revenue|world expert|Gartner", AllText);
    }

    [Theory]
    [MemberData(nameof(LayoutNames))]
    public async Task Files_are_read_as_they_come(string layout)
    {
        var import = await ImportAsync(Temp.Write("traces", Layouts[layout]()));

        Assert.Equal((0, new IntakeCounts { Spans = 2, Calls = 2 }), (import.Unreadable, import.Counts));
        Assert.All(Calls, call => Assert.Equal((First.TraceId, 0.0028), (call.TraceId, call.Metrics.CostUsd)));
    }

    [Theory]
    [InlineData("a request a line")]
    [InlineData("an array")]
    [InlineData("the Collector's frames")]
    public async Task A_file_that_is_cut_short_gives_what_it_has_and_says_so(string layout)
    {
        var import = await ImportAsync(Temp.Write("traces", Layouts[layout]()[..^30]));

        Assert.Equal((1, 1), (import.Unreadable, import.Counts.Spans));
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] Frame(byte[] message) => [0, 0, (byte)(message.Length >> 8), (byte)message.Length, .. message];

    private static byte[] Zstd(byte[] bytes)
    {
        using var compressor = new ZstdSharp.Compressor();
        return compressor.Wrap(bytes).ToArray();
    }

    private async Task<OtlpImport> ImportAsync(string path)
    {
        using var files = InputSet.FromPaths([path]).Resolve(channel: null, isReadOnce: true);
        var import = new OtlpImport(Collector, withContent: false, ReadOptions.Default);
        await import.RunAsync(files);
        return import;
    }
}
