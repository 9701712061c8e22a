using System.Diagnostics;
using System.IO.Compression;
using System.Net;
using System.Text;
using System.Text.Json;
using JsonEngine.Tests.Storage;
using OpenTelemetry;
using OpenTelemetry.Exporter;
using OpenTelemetry.Trace;

namespace JsonEngine.Otlp.Tests;

public sealed class ReceiverTests : TraceTest
{
    private const string Protobuf = "application/x-protobuf", Json = "application/json";

    private static readonly HttpClient Client = new();
    private static readonly byte[] OneCall = SentSpan.Protobuf(SentSpan.Chat(1, 0));

    [Fact]
    public async Task The_dotnet_exporter_works_with_its_default_settings()
    {
        var defaults = new OtlpExporterOptions();
        Assert.SkipUnless(defaults.Endpoint == new Uri("http://localhost:4317"), "The environment gives the exporter another address.");
        Assert.SkipWhen(Environment.GetEnvironmentVariable("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT") is not null, "So it does for traces.");
        try
        {
            await ServeAsync(grpcPort: 4317);
        }
        catch (IOException)
        {
            Assert.Skip("Another program has the port 4317.");
        }

        ExportOneCall(builder => builder.AddOtlpExporter());
    }

    [Theory]
    [InlineData(OtlpExportProtocol.Grpc)]
    [InlineData(OtlpExportProtocol.HttpProtobuf)]
    public async Task The_dotnet_exporter_works_by_either_protocol(OtlpExportProtocol protocol)
    {
        (Uri http, Uri grpc) = await ServeAsync();

        ExportOneCall(builder => builder.AddOtlpExporter(options =>
            (options.Protocol, options.Endpoint) = (protocol, protocol == OtlpExportProtocol.Grpc ? grpc : new Uri(http, "v1/traces"))));
    }

    [Fact]
    public async Task The_JavaScript_exporters_work()
    {
        string folder = Repository.PathOf("tests/JsonEngine.Otlp.Tests/javascript");
        Repository.Require(Directory.Exists(Path.Combine(folder, "node_modules")), "Run .ci/steps/12-otlp-exporters.");
        (Uri http, Uri grpc) = await ServeAsync();
        string script = Path.Combine(folder, "export.cjs");
        var start = new ProcessStartInfo("node", [script, $"{http}", $"{grpc}"]) { RedirectStandardError = true };
        start.Environment.Clear();

        using var node = Process.Start(start)!;
        Assert.Equal("", await node.StandardError.ReadToEndAsync());

        Assert.Equal(
            ["grpc gzip", "grpc none", "http gzip", "http none", "proto gzip", "proto none"], Calls.Select(call => call.SessionId).Order());
        Assert.All(Calls, call => Assert.Equal(0.0028, call.Metrics.CostUsd));
        Assert.Equal(12, Spans.Length);
    }

    [Fact]
    public async Task A_reply_has_the_type_of_its_request_and_tells_of_rejected_spans()
    {
        (Uri http, _) = await ServeAsync();
        byte[] mixed = Encoding.UTF8.GetBytes(SentSpan.Json(SentSpan.Chat(1, 0), SentSpan.Chat(0, 0)));

        Assert.Equal((200, Protobuf, ""), await PostAsync(http, [], Protobuf));
        Assert.Equal((200, Json, "{}"), await PostAsync(http, "{}"u8.ToArray(), Json));
        var (status, _, body) = await PostAsync(http, Gzip(mixed), $"{Json}; charset=utf-8", ("Content-Encoding", "gzip"));

        Assert.Equal((200, "1"), (status, JsonElement.Parse(body).GetProperty("partialSuccess").GetProperty("rejectedSpans").GetString()));
        Assert.Single(Calls);
    }

    [Fact]
    public async Task What_is_bad_or_too_much_is_refused_and_stores_nothing()
    {
        (Uri http, Uri grpc) = await ServeAsync(options => options.MaxRequestBytes = 100_000);
        var deep = SentSpan.Chat(1, 0).With(("a", Enumerable.Range(0, 40).Aggregate((object)1, (inner, _) => new[] { inner })));

        Assert.Equal(400, (await PostAsync(http, OneCall[..^3], Protobuf)).Status);
        Assert.Equal(400, (await PostAsync(http, OneCall, Json)).Status);
        Assert.Equal(400, (await PostAsync(http, """{"resourceSpans":7}"""u8.ToArray(), Json)).Status);
        Assert.Equal(400, (await PostAsync(http, OneCall, Protobuf, ("Content-Encoding", "gzip"))).Status);
        Assert.Contains("nests", (await PostAsync(http, SentSpan.Protobuf(deep), Protobuf)).Body);
        Assert.Equal(413, (await PostAsync(http, Gzip(new byte[100_001]), Protobuf, ("Content-Encoding", "gzip"))).Status);
        Assert.Equal(415, (await PostAsync(http, OneCall, "text/plain")).Status);
        Assert.Equal(415, (await PostAsync(http, OneCall, Protobuf, ("Content-Encoding", "br"))).Status);
        Assert.Equal(403, (await PostAsync(http, OneCall, Protobuf, ("Origin", "https://example.com"))).Status);
        Assert.Equal("3", await CallAsync(grpc, [0, 0, 0, 0, 9, 1]));
        Assert.Equal("12", await CallAsync(grpc, [1, 0, 0, 0, 1, 1]));
        Assert.Empty(Spans);
    }

    [Fact]
    public void Damaged_requests_are_read_or_refused_and_never_throw_anything_else()
    {
        var span = SentSpan.Chat(1, 2).With(("gen_ai.input.messages", """[{"role":"user","content":"é"}]"""), ("a", new object[] { 1.5 }));
        byte[][] requests = [SentSpan.Protobuf(span), Encoding.UTF8.GetBytes(SentSpan.Json(span))];
        var random = new Random(20);
        int refused = 0;
        for (int round = 0; round < 4000; round++)
        {
            byte[] request = [.. requests[round % 2]];
            request[random.Next(request.Length)] = (byte)random.Next(256);
            var sink = new SpanSink(Collector, withContent: true, new());
            Action read = round % 2 == 0 ? () => ProtobufSpans.Read(request, sink) : () => JsonSpans.Read(request, sink);
            var error = Record.Exception(read);
            Assert.True(error is null or InvalidDataException, $"{error}");
            Assert.All(sink.Spans, one => Assert.Empty(one.Span.Validate()));
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 400, 3600);
    }

    [Fact]
    public async Task A_full_disk_is_answered_with_a_status_that_clients_retry()
    {
        var disk = new FaultyDisk { Fault = Fault.Full };
        Options.Disk = disk;
        (Uri http, Uri grpc) = await ServeAsync();

        Assert.Equal(503, (await PostAsync(http, OneCall, Protobuf)).Status);
        Assert.Equal("14", await CallAsync(grpc, [0, 0, 0, (byte)(OneCall.Length >> 8), (byte)OneCall.Length, .. OneCall]));
        disk.Fault = Fault.None;

        Assert.Equal(200, (await PostAsync(http, OneCall, Protobuf)).Status);
        Assert.Equal((1, 1), (Spans.Length, Calls.Length));
        Assert.Contains("sync trace_span.jsonl", disk.Calls);
    }

    [Fact]
    public async Task While_the_disk_stalls_nothing_is_acknowledged_and_further_requests_are_turned_away()
    {
        using var released = new ManualResetEventSlim();
        Options.Disk = new FaultyDisk { Writing = released.Wait };
        (Uri http, _) = await ServeAsync(options => options.MaxRequestBytes = OneCall.Length);
        var requests = Enumerable.Range(0, 3).Select(_ => PostAsync(http, OneCall, Protobuf)).ToList();

        int first = (await await Task.WhenAny(requests)).Status;
        released.Set();

        Assert.Equal(503, first);
        Assert.Equal([200, 200, 503], (await Task.WhenAll(requests)).Select(reply => reply.Status).Order());
    }

    [Fact]
    public async Task A_request_larger_than_the_buffer_is_stored_whole_even_in_drop_mode()
    {
        (Options.Output.MaxBufferBytes, Options.Output.WhenFull) = (8000, BufferFullMode.Drop);
        (Uri http, _) = await ServeAsync();

        await PostAsync(http, SentSpan.Protobuf(Enumerable.Range(1, 100).Select(id => SentSpan.Chat(id, 0))), Protobuf);

        Assert.Equal((100, 100, 0), (Spans.Length, Calls.Length, Collector.Statistics.Dropped));
    }

    internal static async Task<(int Status, string? Type, string Body)> PostAsync(
        Uri server, byte[] body, string type, params (string Name, string Value)[] headers)
    {
        using var content = new ByteArrayContent(body) { Headers = { { "Content-Type", type } } };
        Array.ForEach(headers, header => content.Headers.Add(header.Name, header.Value));
        using var response = await Client.PostAsync(new Uri(server, "/v1/traces"), content);
        Assert.Equal(response.StatusCode == HttpStatusCode.ServiceUnavailable, response.Headers.RetryAfter is not null);
        return ((int)response.StatusCode, response.Content.Headers.ContentType?.MediaType, await response.Content.ReadAsStringAsync());
    }

    internal static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    private static async Task<string> CallAsync(Uri server, byte[] frame)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, new Uri(server, GrpcTransport.Path))
        {
            Version = HttpVersion.Version20,
            VersionPolicy = HttpVersionPolicy.RequestVersionExact,
            Content = new ByteArrayContent(frame) { Headers = { { "Content-Type", "application/grpc" } } },
        };
        using var response = await Client.SendAsync(request);
        return response.Headers.Concat(response.TrailingHeaders).Single(header => header.Key == "grpc-status").Value.Single();
    }

    private void ExportOneCall(Func<TracerProviderBuilder, TracerProviderBuilder> addExporter)
    {
        using var source = new ActivitySource($"test-{Guid.NewGuid()}");
        using (addExporter(Sdk.CreateTracerProviderBuilder().AddSource(source.Name)).Build())
        {
            using var activity = source.StartActivity("chat")!;
            Array.ForEach(SentSpan.Chat(1, 0).Attributes, tag => activity.SetTag(tag.Key, tag.Value));
        }

        Assert.Equal(0.0028, Assert.Single(Calls).Metrics.CostUsd);
        Assert.Equal("chat", Assert.Single(Spans).Name);
    }
}
