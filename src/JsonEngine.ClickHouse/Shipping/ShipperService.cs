using JsonEngine.Columns;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace JsonEngine.ClickHouse.Shipping;

/// <summary>Follows files for as long as a host runs. No failure stops the host: the files keep what has not been sent.</summary>
internal sealed partial class ShipperService : BackgroundService, IHostedLifecycleService
{
    private static readonly TimeSpan LastPassTime = TimeSpan.FromSeconds(5);

    private readonly ClickHouseShipper _shipper;
    private readonly ClickHouseTable _table;
    private readonly TimeSpan _retryDelay;
    private readonly string _path;
    private readonly ILogger _logger;

    public ShipperService(string path, ClickHouseTable table, TableSchema schema, ShipperOptions options, ILogger logger)
    {
        (_path, _table, _retryDelay, _logger) = (path, table, options.MaxRetryDelay, logger);
        var reading = options.Reading ?? new ReadOptions { SkipBadLines = true };
        _shipper = new(path, table, schema, options with { Reading = reading with { OnWarning = reading.OnWarning + LogWarning } });
    }

    /// <summary>The host's collector, if it has one.</summary>
    public DataCollector? Collector { get; init; }

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>The other services have stopped. One last try matters where the disk goes with the machine.</summary>
    public async Task StoppedAsync(CancellationToken cancellationToken)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        limit.CancelAfter(LastPassTime);
        try
        {
            await (Collector?.FlushAsync(limit.Token) ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await _shipper.ShipWithRetriesAsync(TimeSpan.Zero, limit.Token).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            LogLeftBehind(_path, _table, error.Message);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                // The collector may not have made its directory yet.
                if (!Path.Exists(_path) && !Path.HasExtension(_path))
                {
                    Directory.CreateDirectory(_path);
                }

                await _shipper.FollowAsync(stoppingToken).ConfigureAwait(false);
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                LogFailure(error, _path, _table);
                await Task.Delay(_retryDelay, stoppingToken).ConfigureAwait(false);
            }
        }
    }

    [LoggerMessage(1, LogLevel.Warning, "{Warning}")]
    private partial void LogWarning(string warning);

    [LoggerMessage(2, LogLevel.Error, "Cannot ship {Path} to {Table}. Its events stay in the files and will be tried again.")]
    private partial void LogFailure(Exception error, string path, ClickHouseTable table);

    [LoggerMessage(3, LogLevel.Warning, "The last events of {Path} will go to {Table} after the next start: {Cause}")]
    private partial void LogLeftBehind(string path, ClickHouseTable table, string cause);
}
