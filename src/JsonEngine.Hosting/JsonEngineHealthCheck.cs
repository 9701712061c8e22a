using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Options;

namespace JsonEngine.Hosting;

/// <summary>Unhealthy while events cannot be written. Degraded while the aggregator fails, and for a minute after drops are seen.</summary>
internal sealed class JsonEngineHealthCheck(DataCollector collector, MetricsAggregator aggregator, IOptions<JsonEngineOptions> options)
    : IHealthCheck
{
    private static readonly TimeSpan DropMemory = TimeSpan.FromMinutes(1);

    private readonly Lock _gate = new();
    private (long Count, DateTimeOffset SeenAt) _drops;

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        CollectorStatistics counters = collector.Statistics;
        var data = new Dictionary<string, object>
        {
            ["received"] = counters.Received,
            ["rejected"] = counters.Rejected,
            ["dropped"] = counters.Dropped,
            ["written"] = counters.Written,
            ["buffered"] = counters.BufferedEvents,
        };
        return Task.FromResult((counters.WriteError, aggregator.LastError, HasJustDropped(counters.Dropped)) switch
        {
            ({ } error, _, _) =>
                new HealthCheckResult(context.Registration.FailureStatus, $"Events cannot be written: {error.Message}", error, data),
            (_, { } error, _) => HealthCheckResult.Degraded($"Statistics cannot be brought up to date: {error.Message}", error, data),
            (_, _, true) => HealthCheckResult.Degraded("Events were dropped because the buffer was full.", data: data),
            _ => HealthCheckResult.Healthy(data: data),
        });
    }

    private bool HasJustDropped(long dropped)
    {
        DateTimeOffset now = options.Value.TimeProvider.GetUtcNow();
        lock (_gate)
        {
            _drops = dropped > _drops.Count ? (dropped, now) : _drops;
            return now - _drops.SeenAt < DropMemory;
        }
    }
}
