using JsonEngine.Aggregation;
using Microsoft.Extensions.Logging;

namespace JsonEngine;

/// <summary>
/// Keeps <c>aggregated_stats.jsonl</c> up to date: one line of engine stats for each finished window of event time, and another with a
/// higher revision when late events change it. It reads only what is new. Any number of aggregators may run on one directory.
/// </summary>
public sealed class MetricsAggregator : IDisposable, IAsyncDisposable
{
    private const long LongestPauseSeconds = 60;
    private static readonly TimeSpan LongestGrace = TimeSpan.FromSeconds(5);

    private readonly AggregatorSettings? _settings;
    private readonly TimeProvider _time;
    private readonly ILogger _logger;
    private readonly Lock _gate = new();
    private (CancellationTokenSource Stop, Task Loop)? _running;

    /// <summary>Creates an aggregator with the default options for a collector's directory.</summary>
    public MetricsAggregator(string directory)
        : this(new JsonEngineOptions { Output = { BasePath = directory } })
    {
    }

    /// <summary>
    /// Creates an aggregator for <see cref="OutputOptions.BasePath"/>. If the options switch it off, its passes do nothing.
    /// </summary>
    /// <exception cref="JsonEngineException">An option has a senseless value.</exception>
    public MetricsAggregator(JsonEngineOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        options.Validate();
        _settings = options.Aggregates ? new AggregatorSettings(options) : null;
        _time = options.TimeProvider;
        _logger = options.LoggerFactory.CreateLogger("JsonEngine.MetricsAggregator");
    }

    /// <summary>Why the latest pass failed; null if it did not.</summary>
    public Exception? LastError { get; private set; }

    /// <summary>Makes one pass: reads the new events, skipping bad lines, and writes every window that has ended.</summary>
    /// <exception cref="IOException">A file could not be read or written. Nothing is lost: the next pass does the work again.</exception>
    /// <exception cref="JsonEngineException">A source is not JSON, or the checkpoint is damaged.</exception>
    public Task<AggregationResult> RunOnceAsync(CancellationToken cancellationToken = default) =>
        RunAsync(TimeSpan.Zero, cancellationToken);

    /// <summary>Starts making passes in the background: one now, then one a minute, or one a window if that is shorter.</summary>
    /// <remarks>A pass that fails is logged, and the next one tries again. Starting a running aggregator does nothing.</remarks>
    public void Start()
    {
        lock (_gate)
        {
            if (_settings is not null && _running is null)
            {
                var stop = new CancellationTokenSource();
                _running = (stop, RunPeriodically(_settings, stop.Token));
            }
        }
    }

    /// <summary>Stops the background passes without waiting for the next, and makes a final one. It does nothing unless started.</summary>
    /// <param name="cancellationToken">Abandons the final pass, whose work the next start will do.</param>
    /// <inheritdoc cref="RunOnceAsync" path="/exception"/>
    public async Task StopAsync(CancellationToken cancellationToken = default)
    {
        (CancellationTokenSource Stop, Task Loop)? running;
        lock (_gate)
        {
            (running, _running) = (_running, null);
        }

        if (running is var (stop, loop))
        {
            using (stop)
            {
                await stop.CancelAsync().ConfigureAwait(false);
                await loop.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            await RunOnceAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Stops as <see cref="StopAsync"/> does, except that a failure of the final pass is only logged.</summary>
    public async ValueTask DisposeAsync() => await StopAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    /// <inheritdoc cref="DisposeAsync"/>
    public void Dispose() => DisposeAsync().AsTask().GetAwaiter().GetResult();

    private async Task RunPeriodically(AggregatorSettings settings, CancellationToken stop)
    {
        // Passes come a little after the whole minute, when the events of a window's last second have been flushed.
        var period = TimeSpan.FromSeconds(Math.Min(settings.WindowSeconds, LongestPauseSeconds));
        TimeSpan grace = period / 2 < LongestGrace ? period / 2 : LongestGrace;
        while (!stop.IsCancellationRequested)
        {
            long sinceSlot = (_time.GetUtcNow() - grace - DateTimeOffset.UnixEpoch).Ticks % period.Ticks;

            // Timers count whole milliseconds, and one that fired early would find its window unfinished.
            Task next = Task.Delay(period - TimeSpan.FromTicks(sinceSlot) + TimeSpan.FromMilliseconds(20), _time, stop);
            Task pass = RunAsync(grace, stop);
            await Task.WhenAll(pass, next).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private Task<AggregationResult> RunAsync(TimeSpan grace, CancellationToken cancellation) =>
        _settings is null
            ? Task.FromResult(new AggregationResult())
            : Task.Factory.StartNew(
                () => Run(_settings, grace, cancellation), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private AggregationResult Run(AggregatorSettings settings, TimeSpan grace, CancellationToken cancellation)
    {
        try
        {
            AggregationResult result = AggregationPass.Run(settings, _time.GetUtcNow() - grace, cancellation);
            LastError = null;
            _logger.PassDone(result.EventsRead, result.WindowsWritten, settings.OutputPath);
            foreach (string finding in result.Report.Messages)
            {
                _logger.InputFinding(finding);
            }

            return result;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            LastError = error;
            _logger.PassFailed(error, settings.OutputPath);
            throw;
        }
    }
}
