using JsonEngine.Collection;
using JsonEngine.Pricing;
using Microsoft.Extensions.Logging;

namespace JsonEngine;

/// <summary>
/// Validates events and appends them to the JSONL files of a directory. One instance serves any number of threads, and several
/// processes may collect into the same directory.
/// </summary>
/// <remarks>
/// Collecting copies an event to a buffer, which a background thread writes when enough events have gathered, at an interval, and at
/// exit. Once <see cref="FlushAsync"/> or disposal has returned, the events survive a kill or a power cut.
/// </remarks>
public sealed partial class DataCollector : IDisposable, IAsyncDisposable
{
    /// <summary>The name of the <see cref="System.Diagnostics.Metrics.Meter"/> that publishes the <see cref="Statistics"/>.</summary>
    public const string MeterName = "JsonEngine";

    /// <summary>How long a disk that hangs may keep a host from stopping, at each step.</summary>
    internal static readonly TimeSpan HostPatience = TimeSpan.FromSeconds(10);

    private readonly CollectorContext _context;
    private readonly Intake _intake;
    private readonly PriceList? _prices;

    // Null when the collector is switched off.
    private readonly ChannelSet? _channels;
    private readonly ExitFlush? _exitFlush;
    private readonly bool _isStrict;
    private int _isDisposed;

    private DataCollector(JsonEngineOptions options)
    {
        _context = new CollectorContext(options);
        _isStrict = options.StrictValidation;
        _intake = new Intake(options, _context);
        _prices = options.PriceList;
        if (options.Enabled)
        {
            _channels = new ChannelSet(options, _context);
            _exitFlush = new ExitFlush(_channels.FlushAsync);
        }
    }

    /// <summary>The full path of the output directory.</summary>
    public string Directory => _context.Directory;

    /// <summary>The counters of all schemas together.</summary>
    public CollectorStatistics Statistics => OpenChannels.Aggregate(
        new CollectorStatistics { WriteError = _channels?.StartError },
        static (total, channel) => total.Plus(
            channel.Plan.Schema == ChannelPlan.Rejections ? new() { WriteError = channel.Statistics.WriteError } : channel.Statistics));

    internal bool IsEnabled => _channels is not null;

    internal ILogger Logger => _context.Logger;

    internal PriceList Prices => _prices ?? PriceList.BuiltIn;

    private IReadOnlyList<Channel> OpenChannels => _channels?.Open ?? [];

    /// <summary>Opens a collector with the default options, and creates the directory if need be.</summary>
    /// <exception cref="IOException">The directory cannot be created or written.</exception>
    /// <exception cref="UnauthorizedAccessException">The process may not write there.</exception>
    public static DataCollector Open(string directory)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(directory);
        return Open(new JsonEngineOptions { Output = { BasePath = directory } });
    }

    /// <summary>Opens a collector on <see cref="OutputOptions.BasePath"/>, and creates that directory if need be.</summary>
    /// <exception cref="JsonEngineException">An option has a senseless value.</exception>
    /// <exception cref="IOException">The directory cannot be created or written.</exception>
    /// <exception cref="UnauthorizedAccessException">The process may not write there.</exception>
    public static DataCollector Open(JsonEngineOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        options.Validate();
        return new DataCollector(options);
    }

    /// <summary>The counters of one schema, such as <c>engine_execution</c>.</summary>
    public CollectorStatistics StatisticsOf(string schemaName) =>
        OpenChannels.FirstOrDefault(channel => channel.Plan.Schema == schemaName)?.Statistics ?? new();

    /// <summary>Collects an event of any generated type. If the buffer is full it waits, or by option drops the event.</summary>
    /// <exception cref="InvalidEventException">The event is invalid, and validation is strict.</exception>
    /// <exception cref="JsonEngineException">A payload cannot be serialized: see <see cref="JsonEngineOptions.Payloads"/>.</exception>
    public CollectResult Collect<TEvent>(TEvent value)
        where TEvent : IEvent<TEvent>
    {
        ArgumentNullException.ThrowIfNull(value);
        return ChannelOf(TEvent.Schema.Name) is { } channel ? Store(_intake.Prepare(channel, value)) : Disabled;
    }

    /// <summary>Collects an event of any generated type, and waits for room in a full buffer without blocking the thread.</summary>
    /// <inheritdoc cref="Collect{TEvent}(TEvent)" path="/exception"/>
    public ValueTask<CollectResult> CollectAsync<TEvent>(TEvent value, CancellationToken cancellationToken = default)
        where TEvent : IEvent<TEvent>
    {
        ArgumentNullException.ThrowIfNull(value);
        return ChannelOf(TEvent.Schema.Name) is { } channel
            ? StoreAsync(_intake.Prepare(channel, value), cancellationToken)
            : new(Disabled);
    }

    /// <summary>
    /// Collects an event of any generated type, and never waits: if the buffer is full, the event is dropped, counted and logged.
    /// Nor does disposal throw on account of such events.
    /// </summary>
    /// <inheritdoc cref="Collect{TEvent}(TEvent)" path="/exception"/>
    public CollectResult CollectOrDrop<TEvent>(TEvent value)
        where TEvent : IEvent<TEvent>
    {
        ArgumentNullException.ThrowIfNull(value);
        return ChannelOf(TEvent.Schema.Name) is { } channel ? StoreOrDrop(_intake.Prepare(channel, value)) : Disabled;
    }

    /// <summary>Returns once all events collected before the call are on disk.</summary>
    /// <exception cref="IOException">A write failed. The events are kept, and writing resumes by itself when it can.</exception>
    public Task FlushAsync(CancellationToken cancellationToken = default) =>
        _channels?.FlushAsync().WaitAsync(cancellationToken) ?? Task.CompletedTask;

    /// <summary>Writes what is buffered, and closes the collector.</summary>
    /// <exception cref="IOException">Events could not be written, and are lost.</exception>
    public async ValueTask DisposeAsync()
    {
        using (_channels)
        using (_exitFlush)
        {
            await CloseAsync().ConfigureAwait(BeginDisposal());
        }
    }

    /// <inheritdoc cref="DisposeAsync"/>
    public void Dispose()
    {
        using (_channels)
        using (_exitFlush)
        {
            CloseAsync().ConfigureAwait(BeginDisposal()).GetAwaiter().GetResult();
        }
    }

    /// <summary>The active file of a schema's events.</summary>
    internal string PathOf(string schemaName) => _channels?.PathOf(schemaName) ?? Path.Combine(Directory, $"{schemaName}.jsonl");

    /// <summary>From now on, those who wait for room while the disk fails have their events dropped, so that the host can stop.</summary>
    internal void StopWaitingForFailedDisk() => _context.IsStopping = true;

    private Task CloseAsync() => _channels is null ? Task.CompletedTask
        : _context.IsHosted ? Task.WhenAny(_channels.CloseAsync(), Task.Delay(HostPatience))
        : _channels.CloseAsync();

    /// <summary>Every disposal waits for the last write, but only the first reports its failure.</summary>
    private ConfigureAwaitOptions BeginDisposal() =>
        Interlocked.Exchange(ref _isDisposed, 1) == 0 ? ConfigureAwaitOptions.None : ConfigureAwaitOptions.SuppressThrowing;
}
