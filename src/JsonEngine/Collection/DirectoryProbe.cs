using JsonEngine.Storage;

namespace JsonEngine.Collection;

/// <summary>Finds out at the start whether the output directory can be written, and after a degraded start when it can again.</summary>
internal sealed class DirectoryProbe : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private readonly CollectorContext _context;
    private readonly string _firstFile;
    private readonly ITimer? _timer;
    private volatile Exception? _error;
    private int _isProbing;

    public DirectoryProbe(CollectorContext context, string firstFile, bool mayDegrade)
    {
        (_context, _firstFile) = (context, firstFile);
        try
        {
            Probe();
        }
        catch (Exception error) when (mayDegrade && Disk.IsFault(error))
        {
            _error = error;
            context.Logger.StartedDegraded(error, context.Directory);
            _timer = context.Every(Interval, Retry);
        }
    }

    /// <summary>Why the directory has not been writable so far; null once it has.</summary>
    public Exception? Error => _error;

    public void Dispose() => _timer?.Dispose();

    private void Probe()
    {
        _context.Disk.CreateDirectory(_context.Directory);
        FileLock.Of(_firstFile, new Permissions(_context.FileMode)).TryAcquire()?.Dispose();
    }

    private void Retry()
    {
        // A mount that hangs must not take another thread of the pool each second.
        if (_error is null || Interlocked.Exchange(ref _isProbing, 1) == 1)
        {
            return;
        }

        try
        {
            Probe();
            _error = null;
            _timer?.Dispose();
        }
        catch (Exception error)
        {
            // Whatever it is, it must not end the timer's thread, and the process with it.
            _error = error;
        }

        Volatile.Write(ref _isProbing, 0);
    }
}
