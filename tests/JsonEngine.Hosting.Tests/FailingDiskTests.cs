using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;

namespace JsonEngine.Hosting.Tests;

public sealed class FailingDiskTests : IDisposable
{
    private static readonly LlmLog Entry = new() { Ts = DateTimeOffset.UnixEpoch, Route = "r", Status = "ok" };

    private readonly TempDirectory _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task Stopping_releases_those_who_wait_for_the_disk_and_disposal_does_not_throw()
    {
        Directory.CreateDirectory(_temp.PathOf("data/llm_log.jsonl"));
        using IHost host = Build(options => options.Output.MaxBufferBytes = 2);
        await host.StartAsync();
        var collector = host.Services.GetRequiredService<DataCollector>();
        await collector.CollectAsync(Entry);
        await collector.CollectAsync(Entry);
        Task<CollectResult> waiting = collector.CollectAsync(Entry).AsTask();
        await Assert.ThrowsAsync<IOException>(() => collector.FlushAsync());
        Assert.False(waiting.IsCompleted);

        await host.StopAsync();

        Assert.Equal(CollectStatus.Dropped, (await waiting).Status);
    }

    [Fact]
    public async Task A_degraded_start_is_unhealthy_before_any_event()
    {
        _temp.Write("data", "in the way");
        using IHost host = Build(options => options.Output.StartDegraded = true);
        await host.StartAsync();

        Assert.Equal(HealthStatus.Unhealthy, (await host.Services.GetRequiredService<HealthCheckService>().CheckHealthAsync()).Status);
        await host.StopAsync();
    }

    [Fact]
    public async Task Switched_off_the_host_is_healthy_and_writes_nothing()
    {
        using (IHost host = Build(options => options.Enabled = false))
        {
            await host.StartAsync();
            await host.Services.GetRequiredService<DataCollector>().CollectAsync(Entry);
            Assert.Equal(HealthStatus.Healthy, (await host.Services.GetRequiredService<HealthCheckService>().CheckHealthAsync()).Status);
            await host.StopAsync();
        }

        Assert.Empty(Directory.GetFileSystemEntries(_temp.Path));
    }

    private IHost Build(Action<JsonEngineOptions> configure)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = _temp.Path });
        builder.Services.AddJsonEngine(configure);
        return builder.Build();
    }
}
