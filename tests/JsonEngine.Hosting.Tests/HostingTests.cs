using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Time.Testing;
using OpenTelemetry.Metrics;

namespace JsonEngine.Hosting.Tests;

public sealed class HostingTests : IDisposable
{
    private readonly TempDirectory _temp = new();
    private readonly FakeTimeProvider _time = new(new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero));

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task Options_come_from_the_configuration_then_from_code_and_paths_from_the_content_root()
    {
        HostApplicationBuilder builder =
            CreateBuilder(("output:base_path", "telemetry"), ("output:channels:events:filename", "configured.jsonl"));
        builder.Services.AddJsonEngine(options => options.Output.Channels.Events.Filename = "coded.jsonl").AddJsonEngine();
        using IHost host = builder.Build();
        await host.StartAsync();
        host.Services.GetRequiredService<DataCollector>().Collect(Call(1));
        await host.StopAsync();

        Assert.Single(File.ReadLines(_temp.PathOf("telemetry/coded.jsonl")));
    }

    [Fact]
    public void A_section_of_any_name_can_hold_the_options_and_no_host_is_needed()
    {
        IConfiguration configuration = new ConfigurationBuilder()
            .AddInMemoryCollection([new("Telemetry:Output:BasePath", _temp.Path)])
            .Build();
        using (ServiceProvider services = new ServiceCollection()
            .AddJsonEngine(configuration.GetSection("Telemetry"))
            .BuildServiceProvider())
        {
            services.GetRequiredService<DataCollector>().Collect(Call(1));
        }

        Assert.Single(File.ReadLines(_temp.PathOf("events.jsonl")));
    }

    [Theory]
    [InlineData("output:bsae_path", "json_engine.output.bsae_path is not a known key")]
    [InlineData("training:gold_threshold", "json_engine.training.gold_threshold must be from 0 to 1")]
    public async Task A_bad_option_keeps_the_host_from_starting(string key, string message)
    {
        HostApplicationBuilder builder = CreateBuilder((key, "7"));
        builder.Services.AddJsonEngine();
        using IHost host = builder.Build();

        Assert.StartsWith(message, (await Assert.ThrowsAsync<JsonEngineException>(() => host.StartAsync())).Message);
    }

    [Fact]
    public async Task Stopping_drains_and_aggregates_what_other_services_collect_as_they_stop()
    {
        HostApplicationBuilder builder = CreateBuilder();
        builder.Services.AddHostedService<CollectsWhenStopping>().AddJsonEngine();
        using IHost host = builder.Build();
        await host.StartAsync();
        host.Services.GetRequiredService<DataCollector>().Collect(Call(1));
        await host.StopAsync();

        Assert.Equal(2, File.ReadLines(_temp.PathOf("data/events.jsonl")).Count());
        var window = JsonElement.Parse(File.ReadLines(_temp.PathOf("data/aggregated_stats.jsonl")).Last());
        Assert.Equal(2, window.GetProperty("engines")[0].GetProperty("count").GetInt32());
    }

    [Fact]
    public async Task The_health_check_follows_a_failing_file_and_the_drops_that_it_causes()
    {
        HostApplicationBuilder builder =
            CreateBuilder(("output:when_full", "drop"), ("output:max_buffer_bytes", "10"), ("aggregation:enabled", "false"));
        builder.Services.AddJsonEngine();
        using IHost host = builder.Build();
        await host.StartAsync();
        DataCollector collector = host.Services.GetRequiredService<DataCollector>();
        Assert.Equal(HealthStatus.Healthy, await HealthOf(host));

        DirectoryInfo inTheWay = Directory.CreateDirectory(_temp.PathOf("data/events.jsonl"));
        collector.Collect(Call(1));
        await Assert.ThrowsAsync<IOException>(() => collector.FlushAsync());
        collector.Collect(Call(2));
        collector.Collect(Call(3));
        Assert.Equal(HealthStatus.Unhealthy, await HealthOf(host));

        inTheWay.Delete();
        await collector.FlushAsync();
        Assert.Equal(HealthStatus.Degraded, await HealthOf(host));

        _time.Advance(TimeSpan.FromMinutes(1));
        Assert.Equal(HealthStatus.Healthy, await HealthOf(host));
    }

    [Fact]
    public async Task A_failing_aggregator_degrades_the_health_and_does_not_fail_the_shutdown()
    {
        HostApplicationBuilder builder = CreateBuilder(("aggregation:sources:0", _temp.Write("calls.csv", "a,b\n1,2\n")));
        builder.Services.AddJsonEngine();
        using IHost host = builder.Build();
        await host.StartAsync();
        await host.StopAsync();

        Assert.Equal(HealthStatus.Degraded, await HealthOf(host));
    }

    [Fact]
    public async Task Prometheus_can_scrape_the_meter()
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = _temp.Path });
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRoutingCore().AddJsonEngine();
        builder.Services.AddOpenTelemetry().WithMetrics(metrics => metrics.AddMeter(DataCollector.MeterName).AddPrometheusExporter());
        await using WebApplication app = builder.Build();
        app.MapPrometheusScrapingEndpoint();
        app.MapHealthChecks("/health");
        await app.StartAsync();
        DataCollector collector = app.Services.GetRequiredService<DataCollector>();
        Array.ForEach([1, 2, -3], latency => collector.Collect(Call(latency)));
        await collector.FlushAsync();

        using var client = new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.Single()) };
        string page = await client.GetStringAsync("/metrics");
        Assert.Equal("Healthy", await client.GetStringAsync("/health"));
        await app.StopAsync();

        (string Name, string Value)[] expected =
        [
            ("events_received_total", "3"), ("events_rejected_total", "1"), ("events_dropped_total", "0"), ("events_written_total", "2"),
            ("written_bytes_total", $"{new FileInfo(_temp.PathOf("data/events.jsonl")).Length}"), ("flushes_total", "[12]"),
            ("flush_failures_total", "0"), ("buffer_events", "0"), ("buffer_size_bytes", "0"), ("flush_duration_seconds_count", "[12]"),
        ];
        Assert.All(expected, metric =>
            Assert.Matches($$"""jsonengine_{{metric.Name}}\{.*schema="engine_execution".*\} {{metric.Value}}\b""", page));
    }

    private static EngineExecution<string, string> Call(long latency) => new()
    {
        TraceId = "t",
        TaskId = "chat",
        EngineId = "small",
        Timestamp = DateTimeOffset.FromUnixTimeSeconds(1_700_000_000),
        Input = "ping",
        Output = "pong",
        Metrics = new() { LatencyMs = latency, Success = true },
    };

    private static async Task<HealthStatus> HealthOf(IHost host) =>
        (await host.Services.GetRequiredService<HealthCheckService>().CheckHealthAsync()).Entries["jsonengine"].Status;

    private HostApplicationBuilder CreateBuilder(params (string Key, string Value)[] settings)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = _temp.Path });
        builder.Configuration.AddInMemoryCollection(
            settings.Select(setting => KeyValuePair.Create($"json_engine:{setting.Key}", (string?)setting.Value)));
        builder.Services.AddSingleton<TimeProvider>(_time);
        return builder;
    }

    private sealed class CollectsWhenStopping(DataCollector collector) : IHostedService
    {
        public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => collector.CollectAsync(Call(2), cancellationToken).AsTask();
    }
}
