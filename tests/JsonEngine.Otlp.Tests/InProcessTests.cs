using System.Diagnostics;
using AgentTraces;
using JsonEngine.Tests.Storage;
using Microsoft.Agents.AI;
using Microsoft.Extensions.AI;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OpenTelemetry;
using OpenTelemetry.Exporter;
using OpenTelemetry.Trace;

namespace JsonEngine.Otlp.Tests;

/// <summary>Listeners hear the whole process, so all tests that make real model spans are in this one class.</summary>
public sealed class InProcessTests : TraceTest
{
    private const string Question = "What is the weather in Oslo?";
    private const string Source = "Experimental.Microsoft.Extensions.AI";

    /// <summary>The simulated model's first call takes 40 tokens, and its second 120.</summary>
    private const int Tokens = 160;

    private static readonly ChatOptions WithTool = new() { Tools = [AIFunctionFactory.Create((string city) => "rainy", "forecast")] };

    /// <summary>Pipelines from the outside in, of tools, OpenTelemetry and our recorder, with the events that each should give.</summary>
    public static TheoryData<string, int> Pipelines => new()
    {
        { "to", 2 }, { "ot", 1 }, { "oto", 2 }, { "tro", 2 }, { "tor", 2 }, { "otr", 2 }, { "rto", 1 }, { "tr", 2 }, { "ort", 1 },
    };

    [Theory]
    [MemberData(nameof(Pipelines))]
    public async Task Function_calling_counts_each_token_once(string layers, int calls)
    {
        using (Collector.RecordTraces())
        {
            await Pipeline(layers).GetResponseAsync(Question, WithTool);
            await Pipeline(layers).GetStreamingResponseAsync(Question, WithTool).ToChatResponseAsync();
        }

        await Collector.FlushAsync();
        Assert.Equal((2 * calls, 2 * Tokens), (Calls.Length, Calls.Sum(call => call.Metrics.TokensInput)));
        Assert.Equal(
            Calls.Select(call => call.ModelCall!.SpanId).Order(),
            Spans.Where(span => span.Kind == TraceSpanKind.Model).Select(span => span.SpanId).Order());
        Assert.DoesNotContain("Oslo", AllText);
    }

    [Theory]
    [MemberData(nameof(Pipelines))]
    public async Task So_it_does_when_the_spans_come_by_OTLP(string layers, int calls)
    {
        (Uri http, _) = await ServeAsync();
        using var own = new ActivitySource("shop");
        using (Sdk.CreateTracerProviderBuilder().AddSource(Source, own.Name).AddOtlpExporter(options =>
            (options.Protocol, options.Endpoint) = (OtlpExportProtocol.HttpProtobuf, new Uri(http, "v1/traces"))).Build())
        {
            using var request = own.StartActivity("request");
            await Pipeline(layers).GetResponseAsync(Question, WithTool);
        }

        Assert.NotEmpty(Spans);
        Assert.Equal((calls, Tokens), (Calls.Length, Calls.Sum(call => call.Metrics.TokensInput)));
    }

    [Fact]
    public async Task A_call_recorded_outside_any_trace_is_known_again_in_its_span()
    {
        (Uri http, _) = await ServeAsync();
        using (Sdk.CreateTracerProviderBuilder().AddSource(Source).AddOtlpExporter(options =>
            (options.Protocol, options.Endpoint) = (OtlpExportProtocol.HttpProtobuf, new Uri(http, "v1/traces"))).Build())
        {
            await Pipeline("ro").GetResponseAsync(Question);
        }

        Assert.Equal((1, 1), (Spans.Length, Calls.Length));
    }

    [Theory]
    [InlineData("")]
    [InlineData("o")]
    [InlineData("r")]
    public async Task One_line_in_a_host_records_an_agent(string layers)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new() { ApplicationName = "shop", ContentRootPath = Temp.Path });
        builder.Services.AddJsonEngineTracing();
        using (var host = builder.Build())
        {
            await host.StartAsync();
            var model = Pipeline(layers, host.Services.GetRequiredService<DataCollector>());
            using var scope = CallScope.Begin(new CallLabels { UserId = "u-7" });
            await model.AsAIAgent(tools: WithTool.Tools).AsBuilder().UseOpenTelemetry().Build().RunAsync(Question);
            await host.StopAsync();
        }

        var tree = TraceTree.Load(Data, Calls[0].TraceId)!;
        var root = Assert.Single(tree.Roots);
        Assert.Equal((TraceSpanKind.Agent, "shop", Tokens), (root.Span.Kind, root.Span.Service, root.Totals.TokensInput));
        Assert.Equal(((Tokens * 0.4) + (24 * 1.6)) / 1e6, tree.Totals.CostUsd!.Value, 12);
        Assert.Equal(Calls.Length, tree.Totals.Calls);
        Assert.All(Calls, call => Assert.Equal("u-7", call.ModelCall!.UserId));
    }

    [Fact]
    public async Task Neither_a_stalled_disk_nor_a_broken_tag_nor_a_closed_collector_reaches_the_application()
    {
        using var released = new ManualResetEventSlim();
        (Options.Disk, Options.Output.MaxBufferBytes) = (new FaultyDisk { Writing = released.Wait }, 1000);
        using var source = new ActivitySource("shop.orders");
        using var tracing = Collector.RecordTraces(options => options.Sources.Add("shop.*"));

        for (int i = 0; i < 50; i++)
        {
            source.StartActivity("step")!.Dispose();
        }

        source.StartActivity("step")!.SetTag("odd", new Unprintable()).Dispose();
        released.Set();
        await Collector.DisposeAsync();
        source.StartActivity("late")!.Dispose();

        Assert.InRange(Spans.Length, 1, 49);
        Assert.Equal(50, Spans.Length + Collector.Statistics.Dropped);
    }

    private IChatClient Pipeline(string layers, DataCollector? collector = null) =>
        layers.Aggregate(new SimulatedModel().AsBuilder(), (builder, layer) => layer switch
        {
            't' => builder.UseFunctionInvocation(),
            'o' => builder.UseOpenTelemetry(configure: spans => spans.EnableSensitiveData = true),
            _ => builder.UseJsonEngine(collector ?? Collector),
        }).Build();

    private sealed class Unprintable
    {
        public override string ToString() => throw new InvalidOperationException();
    }
}
