using System.Collections.Concurrent;
using JsonEngine.Indexing;

namespace JsonEngine.Collection;

/// <summary>
/// The thread that keeps the index of a collector's channels current. It uses one core, and gives up at once when the collector
/// stops, since what it leaves undone only costs a query some time.
/// </summary>
internal sealed class BackgroundIndexer : IDisposable
{
    private const int RoundsBetweenChecks = 720;
    private const int RoundsAfterFailure = 12;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    private readonly CollectorContext _context;
    private readonly ConcurrentDictionary<string, Channel> _channels = [];
    private readonly CancellationTokenSource _stop = new();
    private readonly TaskCompletionSource _stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Signal _due = new();
    private readonly ITimer _timer;

    public BackgroundIndexer(CollectorContext context)
    {
        (_context, _timer) = (context, context.Every(Interval, _due.Raise));
        new Thread(Run) { IsBackground = true, Name = "JsonEngine indexer" }.UnsafeStart();
    }

    /// <summary>Completes once the thread has let go of all files.</summary>
    public Task Stopped => _stopped.Task;

    public void Watch(string activePath) => _channels.TryAdd(activePath, new Channel(new ChannelIndexer(activePath)));

    public void Dispose()
    {
        _timer.Dispose();
        _stop.Cancel();
        _due.Raise();
    }

    private void Run()
    {
        for (_due.Wait(Timeout.InfiniteTimeSpan); !_stop.IsCancellationRequested; _due.Wait(Timeout.InfiniteTimeSpan))
        {
            foreach ((string path, Channel channel) in _channels.Where(channel => --channel.Value.Pause < 0))
            {
                Update(path, channel);
            }
        }

        _stopped.SetResult();
    }

    private void Update(string path, Channel channel)
    {
        bool checksAll = channel.Rounds % RoundsBetweenChecks == 0;
        try
        {
            channel.Indexer.Update(new IndexSettings
            {
                IsLazy = true,
                Verifies = checksAll,
                Repacks = checksAll && _context.Rolling.Compression == FileCompression.Zstd,
                MaxThreads = 1,
                Cancellation = _stop.Token,
            });
            ChannelIndexer.DeleteOrphans(_context.Directory);
            (channel.Rounds, channel.Pause, channel.HasFailed) = (channel.Rounds + 1, 0, false);
        }
        catch (Exception error)
        {
            // Whatever it is, it must not end this thread, and the process with it. A lasting fault is logged once.
            if (!channel.HasFailed && error is not OperationCanceledException)
            {
                _context.Logger.IndexingFailed(error, path);
            }

            (channel.Pause, channel.HasFailed) = (RoundsAfterFailure, true);
        }
    }

    private sealed record Channel(ChannelIndexer Indexer)
    {
        public long Rounds { get; set; }

        public int Pause { get; set; }

        public bool HasFailed { get; set; }
    }
}
