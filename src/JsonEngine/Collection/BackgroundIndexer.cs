using System.Collections.Concurrent;
using JsonEngine.Indexing;

namespace JsonEngine.Collection;

/// <summary>
/// The thread that keeps the index of a collector's channels current: every few seconds, and after a roll. It uses one core at a
/// low priority, and gives up at once when the collector stops, since what it leaves undone only costs a query some time.
/// </summary>
internal sealed class BackgroundIndexer : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(10);

    private readonly CollectorContext _context;
    private readonly ConcurrentDictionary<string, Channel> _channels = [];
    private readonly CancellationTokenSource _stop = new();
    private readonly TaskCompletionSource _stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Signal _due = new();
    private readonly ITimer _timer;

    public BackgroundIndexer(CollectorContext context)
    {
        (_context, _timer) = (context, context.Every(Interval, Wake));
        new Thread(Run) { IsBackground = true, Name = "JsonEngine indexer", Priority = ThreadPriority.Lowest }.UnsafeStart();
    }

    /// <summary>Completes once the thread has let go of all files.</summary>
    public Task Stopped => _stopped.Task;

    public void Watch(string activePath) => _channels.TryAdd(activePath, new Channel(new ChannelIndexer(activePath)));

    public void Wake() => _due.Raise();

    public void Dispose()
    {
        _timer.Dispose();
        _stop.Cancel();
        Wake();
    }

    private void Run()
    {
        for (_due.Wait(Timeout.InfiniteTimeSpan); !_stop.IsCancellationRequested; _due.Wait(Timeout.InfiniteTimeSpan))
        {
            foreach ((string path, Channel channel) in _channels)
            {
                Update(path, channel);
            }
        }

        _stopped.SetResult();
    }

    private void Update(string path, Channel channel)
    {
        try
        {
            channel.Indexer.Update(new IndexSettings
            {
                IsLazy = true,
                Verifies = !channel.IsVerified,
                Repacks = !channel.IsVerified && _context.Rolling.Compression == FileCompression.Zstd,
                MaxThreads = 1,
                Cancellation = _stop.Token,
            });
            ChannelIndexer.DeleteOrphans(_context.Directory);
            (channel.IsVerified, channel.HasFailed) = (true, false);
        }
        catch (Exception error)
        {
            // Whatever it is, it must not end this thread, and the process with it. A lasting fault is logged once.
            if (!channel.HasFailed && error is not OperationCanceledException)
            {
                _context.Logger.IndexingFailed(error, path);
            }

            channel.HasFailed = true;
        }
    }

    private sealed record Channel(ChannelIndexer Indexer)
    {
        public bool IsVerified { get; set; }

        public bool HasFailed { get; set; }
    }
}
