using JsonEngine.Configuration;
using JsonEngine.Storage;

namespace JsonEngine.Collection;

/// <summary>The channels of a collector, each opened when its first event comes.</summary>
internal sealed class ChannelSet : IDisposable
{
    private readonly Lock _gate = new();
    private readonly CollectorContext _context;
    private readonly ChannelPlan[] _configured;
    private readonly BufferOptions _otherBuffering;
    private readonly DirectoryProbe _probe;
    private readonly Housekeeper _housekeeper;
    private readonly CollectorMeter _meter;
    private volatile Channel[] _open = [];
    private Task? _closed;

    public ChannelSet(JsonEngineOptions options, CollectorContext context)
    {
        _context = context;
        _configured = ChannelPlan.Configured(options, context.Directory);
        _otherBuffering = options.Output.Channels.Other.Copy();

        // A directory that cannot be written is reported now, and not by some later flush.
        _probe = new DirectoryProbe(context, _configured[0].Path, options.Output.StartDegraded);
        _housekeeper = new Housekeeper(context);
        _meter = new CollectorMeter(options.MeterFactory, () => _open);
        foreach (ChannelPlan plan in _configured.Where(plan => plan.IsEnabled && plan.Rolls))
        {
            RepairTail(plan);
            _housekeeper.Watch(plan);
        }
    }

    public IReadOnlyList<Channel> Open => _open;

    /// <summary>Why a degraded start is still so.</summary>
    public Exception? StartError => _probe.Error;

    public Channel this[string schema]
    {
        get
        {
            // A few names that are nearly always the same instance: quicker to compare than to hash.
            foreach (Channel channel in _open)
            {
                if (channel.Plan.Schema == schema)
                {
                    return channel;
                }
            }

            return OpenChannel(schema);
        }
    }

    public string PathOf(string schema) => PlanOf(schema).Path;

    public Task FlushAsync() => Task.WhenAll(_open.Select(channel => channel.FlushAsync()));

    public Task CloseAsync()
    {
        lock (_gate)
        {
            if (_closed is null)
            {
                _probe.Dispose();
                Task written = Task.WhenAll(_open.Select(channel => channel.CloseAsync()));
                _closed = Task.WhenAll(written, _housekeeper.StopAfter(written));
            }

            return _closed;
        }
    }

    /// <summary>Stops publishing the counters, which go on changing until the channels are closed.</summary>
    public void Dispose() => _meter.Dispose();

    private Channel OpenChannel(string schema)
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_closed is not null, typeof(DataCollector));
            if (_open.FirstOrDefault(open => open.Plan.Schema == schema) is not { } channel)
            {
                ChannelPlan plan = PlanOf(schema);
                channel = new Channel(plan, AppenderFor(plan), _context, _meter.FlushRecorder(schema));
                _open = [.. _open, channel];
                _housekeeper.Watch(plan);
            }

            return channel;
        }
    }

    private ChannelPlan PlanOf(string schema) => _configured.FirstOrDefault(known => known.Schema == schema) ?? PlanOther(schema);

    private ChannelPlan PlanOther(string schema)
    {
        if (!OptionsRules.IsFileName(schema))
        {
            throw new JsonEngineException($"Events are stored in a file named after their schema, and '{schema}' cannot be a file name.");
        }

        string path = Path.Combine(_context.Directory, $"{schema}.jsonl");
        return _configured.FirstOrDefault(plan => string.Equals(plan.Path, path, StringComparison.OrdinalIgnoreCase)) is { } owner
            ? throw new JsonEngineException($"Rename the schema '{schema}': its file {path} is that of {owner.Schema} events.")
            : new ChannelPlan(schema, path, _otherBuffering);
    }

    private LineAppender AppenderFor(ChannelPlan plan) => new(plan.Path)
    {
        Disk = _context.Disk,
        Mode = _context.FileMode,
        Time = _context.Time,
        Rolling = plan.Rolls ? _context.Rolling : new(),
        Rolled = _housekeeper.Wake,
        Repaired = bytes => _context.Logger.TailSetAside(bytes, plan.Path),
    };

    private void RepairTail(ChannelPlan plan)
    {
        try
        {
            if (File.Exists(plan.Path))
            {
                AppenderFor(plan).Append([]);
            }
        }
        catch (Exception error) when (Disk.IsFault(error))
        {
            // A service must be able to start on a full disk. Every write repairs first, and so tries this again.
            _context.Logger.WriteFailed(error, plan.Path);
        }
    }
}
