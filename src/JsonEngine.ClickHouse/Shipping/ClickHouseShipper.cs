using System.Diagnostics;
using JsonEngine.ClickHouse.Http;
using JsonEngine.ClickHouse.Shipping;
using JsonEngine.ClickHouse.Tables;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Storage;

namespace JsonEngine;

/// <summary>
/// Sends the lines that JSONL files gain to a ClickHouse table, which it creates or extends. Each event is counted there exactly
/// once, whatever fails in between. Its checkpoint lies beside the files, and keeps retention from deleting what has not been sent.
/// Shippers of the same files and table take turns, also across processes.
/// </summary>
public sealed class ClickHouseShipper
{
    private static readonly TimeSpan FirstRetryDelay = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongestRetryAfter = TimeSpan.FromHours(1);

    private readonly string _path;
    private readonly ClickHouseTable _table;
    private readonly TableSchema _schema;
    private readonly ShipperOptions _options;
    private readonly ReadOptions _reading;
    private readonly Lock _totalGate = new();
    private Destination? _destination;
    private ShipResult _total;
    private int _batchBytes;

    internal ClickHouseShipper(string path, ClickHouseTable table, TableSchema schema, ShipperOptions? options)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(table);
        (_path, _table, _schema, _options) = (path, table, schema, options ?? new());
        _reading = _options.Reading ?? ReadOptions.Default;
        _batchBytes = _options.BatchBytes;
    }

    /// <summary>All that this shipper has done so far.</summary>
    public ShipResult Total
    {
        get
        {
            lock (_totalGate)
            {
                return _total;
            }
        }
    }

    /// <summary>Makes a shipper for the events of one schema.</summary>
    /// <typeparam name="TStore">The schema's generated store, such as <c>EngineExecutionStore</c>.</typeparam>
    /// <param name="path">A collector's directory, or a JSONL file. Rolled files beside it are shipped first.</param>
    /// <param name="table">Where the events go.</param>
    /// <param name="options">Null for the defaults.</param>
    public static ClickHouseShipper For<TStore>(string path, ClickHouseTable table, ShipperOptions? options = null)
        where TStore : IEventStore<TStore> => new(path, table, TStore.Definition.Schema, options);

    /// <summary>Sends all that is new, and returns once the server has it.</summary>
    /// <exception cref="ClickHouseException">
    /// The server refused, or failed for longer than <see cref="ShipperOptions.RetryFor"/>. Nothing is lost.
    /// </exception>
    /// <exception cref="BadLineException">A line is bad, and the options do not say to skip it.</exception>
    public Task<ShipResult> ShipAsync(CancellationToken cancellationToken = default) =>
        Task.Run(() => ShipWithRetriesAsync(_options.RetryFor, cancellationToken), cancellationToken);

    /// <summary>Keeps sending what is new, through outages of any length, until it is cancelled.</summary>
    /// <exception cref="ClickHouseException">The server refused in a way that waiting cannot mend, such as a wrong password.</exception>
    /// <exception cref="BadLineException">A line is bad, and the options do not say to skip it.</exception>
    public async Task FollowAsync(CancellationToken cancellationToken)
    {
        while (true)
        {
            await Task.Run(() => ShipWithRetriesAsync(TimeSpan.MaxValue, cancellationToken), cancellationToken).ConfigureAwait(false);
            await Task.Delay(_options.PollInterval, cancellationToken).ConfigureAwait(false);
        }
    }

    internal async Task<ShipResult> ShipWithRetriesAsync(TimeSpan patience, CancellationToken cancellation)
    {
        ShipResult shipped = default;
        var (delay, failing, repairs) = (FirstRetryDelay, new Stopwatch(), false);
        while (true)
        {
            try
            {
                await TryShipAsync(repairs, OnShipped, cancellation).ConfigureAwait(false);
                return shipped;
            }
            catch (BatchTooLargeException error)
            {
                _batchBytes = error.Bytes / 2;
                _reading.OnWarning?.Invoke(FormattableString.Invariant(
                    $"{_table.Server} refuses a batch for its size (HTTP 413). Going on with batches of {_batchBytes:N0} bytes."));
            }
            catch (ClickHouseException error) when (ErrorCodes.IsAboutLayout(error.Code) && !error.IsTransient && !repairs)
            {
                (repairs, _destination) = (true, null);
            }
            catch (ClickHouseException error) when (ErrorCodes.IsAboutLayout(error.Code) && !error.IsTransient)
            {
                string advice = $"If a shard's HTTP interface is not at the same port as {_table.Server}, give its URL as a node.";
                throw new ClickHouseException($"{error.Message} {advice}", isTransient: false, error.Code, error);
            }
            catch (ClickHouseException error) when (error.IsTransient && failing.Elapsed + WaitAskedFor(error) < patience)
            {
                failing.Start();
                await BackOffAsync(error, delay, cancellation).ConfigureAwait(false);
                (delay, _destination) = (delay < _options.MaxRetryDelay ? delay * 2 : delay, null);
            }
        }

        void OnShipped(ShipResult batch)
        {
            (shipped, delay) = (shipped.Plus(batch), FirstRetryDelay);
            failing.Reset();
            lock (_totalGate)
            {
                _total = _total.Plus(batch);
            }
        }
    }

    private static TimeSpan WaitAskedFor(ClickHouseException error) =>
        TimeSpan.FromTicks(Math.Clamp(error.RetryAfter?.Ticks ?? 0, 0, LongestRetryAfter.Ticks));

    private Task BackOffAsync(ClickHouseException error, TimeSpan delay, CancellationToken cancellation)
    {
        // Many shippers that lost the same server should not all come back at once.
        var wait = (delay < _options.MaxRetryDelay ? delay : _options.MaxRetryDelay) * (0.5 + (Random.Shared.NextDouble() / 2));
        wait += WaitAskedFor(error);
        _reading.OnWarning?.Invoke(
            FormattableString.Invariant($"{error.Message.TrimEnd('.')}. Trying again in {wait.TotalSeconds:0.0} s."));
        return Task.Delay(wait, cancellation);
    }

    private async Task TryShipAsync(bool repairs, Action<ShipResult> onShipped, CancellationToken cancellation)
    {
        string activePath = ShippedFiles.ActivePath(_path, _schema.Name);
        string name = _options.CheckpointName ?? _table.Name.Table;
        var checkpoint = new ChannelCheckpoint(activePath, $"clickhouse-{ColumnNames.Plain(name).Replace('_', '-')}");
        if (!File.Exists(checkpoint.FilePath))
        {
            ShippedFiles.RequireLines(activePath);
        }

        using var turn = checkpoint.Lock.Acquire(cancellation);
        var bookmark = Bookmark.LoadOrStart(checkpoint);
        var destination = _destination ??= await Destination.PrepareAsync(_table, _schema, repairs, cancellation).ConfigureAwait(false);
        if (bookmark.TableId != destination.TableId && bookmark.Offset > 0)
        {
            throw new ClickHouseException(
                $"These files were shipped to another table than {_table}: one of the same name elsewhere, or one that has been dropped. "
                + $"To ship them all to this one, delete {checkpoint.FilePath}. To ship to both, give this shipper a checkpoint name.",
                isTransient: false);
        }

        bookmark = bookmark with { TableId = destination.TableId };
        await new ShippingPass(_table, destination, _schema, _reading, _batchBytes)
            .RunAsync(activePath, checkpoint, bookmark, onShipped, cancellation).ConfigureAwait(false);
    }
}
