global using Call = JsonEngine.EngineExecution<System.Text.Json.JsonElement, System.Text.Json.JsonElement>;
using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;

namespace JsonEngine.Otlp.Tests;

/// <summary>A directory with a collector, and the ways to send it spans.</summary>
public abstract class TraceTest : IAsyncDisposable
{
    private readonly TempDirectory _temp = new();
    private DataCollector? _collector;
    private WebApplication? _app;

    // No request of a test may leave this machine, whatever the environment says.
    static TraceTest() => HttpClient.DefaultProxy = new WebProxy();

    protected TraceTest() => Options.Output.BasePath = Data;

    protected JsonEngineOptions Options { get; } = new();

    protected DataCollector Collector => _collector ??= DataCollector.Open(Options);

    protected string Data => _temp.PathOf("data");

    protected Call[] Calls => Read<Call>("events.jsonl");

    protected TraceSpan[] Spans => Read<TraceSpan>("trace_span.jsonl");

    protected string AllText => string.Concat(Directory.GetFiles(Data).Select(File.ReadAllText));

    private protected TempDirectory Temp => _temp;

    public async ValueTask DisposeAsync()
    {
        await (_app?.DisposeAsync() ?? default);
        await (_collector?.DisposeAsync() ?? default);
        _temp.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Starts a receiver on loopback.</summary>
    protected async Task<(Uri Http, Uri Grpc)> ServeAsync(Action<OtlpOptions>? configure = null, int? grpcPort = null)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.Services.AddRoutingCore();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, 0);
            if (grpcPort is { } port)
            {
                kestrel.ListenLocalhost(port, listen => listen.Protocols = HttpProtocols.Http2);
            }
            else
            {
                kestrel.Listen(IPAddress.Loopback, 0, listen => listen.Protocols = HttpProtocols.Http2);
            }
        });
        _app = builder.Build();
        _app.MapJsonEngineOtlp(Collector, configure);
        await _app.StartAsync();
        return (new Uri(_app.Urls.First()), new Uri(_app.Urls.Last()));
    }

    private protected async Task<IntakeCounts> SendAsync(SpanIntake intake, IEnumerable<SentSpan> spans, bool withContent = false)
    {
        var counts = new IntakeCounts();
        var sink = new SpanSink(Collector, withContent, counts);
        ProtobufSpans.Read(SentSpan.Protobuf(spans), sink);
        await intake.StoreAsync(sink.Spans, counts);
        return counts;
    }

    private protected Task<IntakeCounts> SendAsync(params SentSpan[] spans) => SendAsync(new SpanIntake(Collector), spans);

    private TEvent[] Read<TEvent>(string file)
        where TEvent : IEvent<TEvent> =>
        File.Exists(Path.Combine(Data, file))
            ? [.. File.ReadLines(Path.Combine(Data, file)).Select(line => TEvent.Parse(System.Text.Encoding.UTF8.GetBytes(line)))]
            : [];
}
