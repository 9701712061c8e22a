using System.Diagnostics;
using System.Net;
using JsonEngine.Testing;
using JsonEngine.Tracing;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace JsonEngine.Benchmarks.Suites;

/// <summary>OTLP protobuf over HTTP on loopback, beside a server that only appends each request to a file and syncs it.</summary>
internal static class IntakeSuite
{
    private const int SpansInRequest = 512;
    private const int SpansInTrace = 4;
    private const int Clients = 4;
    private const int Rounds = 5;
    private const int Target = 20_000;

    public static void Run(Workloads data, Scoreboard board) => RunAsync(data, board).GetAwaiter().GetResult();

    private static async Task RunAsync(Workloads data, Scoreboard board)
    {
        int requests = Math.Max(Clients, data.Scaled(200));
        await using var collector = DataCollector.Open(data.PathOf("intake"));
        await using var plain = File.Create(data.PathOf("intake.bin"));
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.Services.AddRoutingCore();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        await using var app = builder.Build();
        app.MapJsonEngineOtlp(collector);
        app.MapPost("/plain", (RequestDelegate)(context => AppendAsync(context, plain)));
        await app.StartAsync();

        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.Single()) };
        byte[] template = SentSpan.Protobuf(Enumerable.Range(0, SpansInRequest / SpansInTrace).SelectMany(TraceOf));
        List<(int Round, double Ours, double Plain, long Heap)> rounds = [];
        for (int round = 0; round <= Rounds; round++)
        {
            double ours = await SendAsync(client, "/v1/traces", template, round * requests, requests);
            rounds.Add((round, ours, await SendAsync(client, "/plain", template, 0, requests), GC.GetTotalMemory(true) >> 20));
        }

        long sent = (Rounds + 1L) * requests * SpansInRequest;
        long spans = TraceSpanStore.ScanJsonl(collector.Directory).RowCount;
        long calls = EngineExecutionStore.ScanJsonl(collector.Directory).RowCount;
        if ((spans, calls) != (sent, sent / 2))
        {
            throw new InvalidOperationException($"{sent} spans, half of them calls, were stored as {spans} spans and {calls} calls.");
        }

        // The first round warms up.
        double median = rounds[1..].Select(r => r.Ours).Order().ElementAt(Rounds / 2);
        board.AddLimit("OTLP intake, microseconds a span", Math.Round(1e6 / median, 1), 1e6 / Target);
        board.AddTable(ResultTable.Of(
            rounds[1..],
            ("OTLP spans stored", ColumnType.Integer, r => (r.Round + 1L) * requests * SpansInRequest),
            ("spans a second", ColumnType.Integer, r => (long)r.Ours),
            ("only appending and syncing", ColumnType.Integer, r => (long)r.Plain),
            ("heap, MB", ColumnType.Integer, r => r.Heap)));
    }

    /// <summary>An agent with two model calls and a tool. The messages are sent, as libraries do, and not kept.</summary>
    private static SentSpan[] TraceOf(int number)
    {
        string messages = $$"""[{"role":"user","parts":[{"type":"text","content":"{{new string('w', 400)}}"}]}]""";
        (string, object)[] usual =
        [
            ("gen_ai.input.messages", messages), ("gen_ai.output.messages", messages), ("gen_ai.response.model", "gpt-4.1-2025-04-14"),
            ("gen_ai.response.id", $"chatcmpl-{number}"), ("gen_ai.response.finish_reasons", new object[] { "stop" }),
            ("gen_ai.request.temperature", 0.2), ("server.address", "api.openai.com"), ("server.port", 443),
        ];
        SentSpan[] spans =
        [
            SentSpan.Chat(2, 1, 900 + number, 40).With(usual), SentSpan.Tool(3, 1), SentSpan.Chat(4, 1, 1200 + number, 90).With(usual),
            SentSpan.Agent(1, 0, 2100 + (2 * number), 130).With(("gen_ai.conversation.id", $"session-{number}")),
        ];
        return [.. spans.Select(span => span with { Trace = number + 1 })];
    }

    /// <returns>Spans a second.</returns>
    private static async Task<double> SendAsync(HttpClient client, string path, byte[] template, int first, int count)
    {
        long start = Stopwatch.GetTimestamp();
        await Parallel.ForAsync(first, first + count, new ParallelOptions { MaxDegreeOfParallelism = Clients }, async (number, stop) =>
        {
            using var content = new ByteArrayContent(WithNewTraces(template, number));
            content.Headers.ContentType = new("application/x-protobuf");
            using var response = await client.PostAsync(path, content, stop);
            response.EnsureSuccessStatusCode();
        });
        return count * SpansInRequest / Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>Writes the request's number into the leading zeros of each trace id.</summary>
    private static byte[] WithNewTraces(byte[] template, int number)
    {
        ReadOnlySpan<byte> idStart = [0x0A, 16, 0, 0, 0, 0];
        byte[] request = [.. template];
        for (Span<byte> rest = request; rest.IndexOf(idStart) is >= 0 and int at; rest = rest[(at + idStart.Length)..])
        {
            BitConverter.TryWriteBytes(rest[(at + 2)..], number);
        }

        return request;
    }

    private static async Task AppendAsync(HttpContext context, FileStream file)
    {
        using var body = new MemoryStream((int)context.Request.ContentLength!);
        await context.Request.Body.CopyToAsync(body);
        lock (file)
        {
            body.WriteTo(file);
            file.Flush(flushToDisk: true);
        }
    }
}
