using Microsoft.Extensions.Hosting;

namespace JsonEngine.Hosting;

/// <summary>
/// Ties the collector and the aggregator to the host's lifetime. Creating it opens the collector, so bad options stop the start.
/// The collector stays open until the container disposes it, for services that collect while they are being disposed.
/// </summary>
internal sealed class JsonEngineService(DataCollector collector, MetricsAggregator aggregator, IHostApplicationLifetime? lifetime = null)
    : IHostedLifecycleService
{
    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken)
    {
        // This runs on the signal's own thread, when waiting requests may hold every thread of the pool.
        lifetime?.ApplicationStopping.Register(collector.StopWaitingForFailedDisk);
        aggregator.Start();
        return Task.CompletedTask;
    }

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppingAsync(CancellationToken cancellationToken)
    {
        collector.StopWaitingForFailedDisk();
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Runs after the web server and every other service have stopped, whatever the order in which they were added.</summary>
    public async Task StoppedAsync(CancellationToken cancellationToken)
    {
        // The flush ignores the shutdown timeout: slow requests that used it up must not cost their events.
        // Both log their own failures, and disposing the collector tries once more.
        await collector.FlushAsync(CancellationToken.None).WaitAsync(DataCollector.HostPatience, CancellationToken.None)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await aggregator.StopAsync(cancellationToken).WaitAsync(DataCollector.HostPatience, CancellationToken.None)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
