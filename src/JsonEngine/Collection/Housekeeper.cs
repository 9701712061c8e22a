using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using JsonEngine.Storage;

namespace JsonEngine.Collection;

/// <summary>
/// The thread that compresses and deletes a collector's rolled files: at the start, after each roll, every minute and at the end.
/// It also runs the indexer.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "StopAfter disposes the indexer.")]
internal sealed class Housekeeper
{
    private static readonly TimeSpan Interval = TimeSpan.FromMinutes(1);

    private readonly CollectorContext _context;
    private readonly ConcurrentDictionary<ChannelPlan, bool> _isHeldBack = new();
    private readonly Signal _due = new();
    private readonly TaskCompletionSource? _stopped;
    private readonly BackgroundIndexer? _indexer;
    private volatile Task? _lastWrites;

    public Housekeeper(CollectorContext context)
    {
        _context = context;
        _indexer = context.Indexes ? new BackgroundIndexer(context) : null;
        if (context.Rolling.Compression != FileCompression.None || context.Retention.IsEnabled)
        {
            _stopped = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            ITimer timer = context.Every(Interval, Wake);
            new Thread(() => Run(timer)) { IsBackground = true, Name = "JsonEngine housekeeper" }.UnsafeStart();
        }
    }

    public void Watch(ChannelPlan plan)
    {
        if (plan.IsEnabled && _isHeldBack.TryAdd(plan, false))
        {
            _indexer?.Watch(plan.Path);
            Wake();
        }
    }

    public void Wake() => _due.Raise();

    /// <summary>Makes a last round once the last writes, which may roll, are over.</summary>
    public Task StopAfter(Task lastWrites)
    {
        _lastWrites = lastWrites;
        _indexer?.Dispose();
        Wake();
        return Task.WhenAll(_stopped?.Task ?? Task.CompletedTask, _indexer?.Stopped ?? Task.CompletedTask);
    }

    private void Run(ITimer timer)
    {
        Task? lastWrites;
        do
        {
            _due.Wait(Timeout.InfiniteTimeSpan);
            lastWrites = _lastWrites;
            lastWrites?.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
            foreach (ChannelPlan plan in _isHeldBack.Keys)
            {
                Tidy(plan);
            }
        }
        while (lastWrites is null);

        timer.Dispose();
        _stopped!.SetResult();
    }

    private void Tidy(ChannelPlan plan)
    {
        try
        {
            var housekeeping = new Housekeeping(plan.Path, _context.Rolling.Compression, _context.Retention, plan.ExpectedConsumer);
            string? behind = housekeeping.Run(_context.Time.GetUtcNow());
            if (behind is not null && !_isHeldBack[plan])
            {
                _context.Logger.RetentionHeldBack(plan.Path, behind);
            }

            _isHeldBack[plan] = behind is not null;
        }
        catch (Exception error)
        {
            // Whatever it is, it must not end this thread, and the process with it.
            _context.Logger.HousekeepingFailed(error, plan.Path);
        }
    }
}
