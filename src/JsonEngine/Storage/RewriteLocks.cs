namespace JsonEngine.Storage;

/// <summary>Keeps compression, retention, indexing and other rewrites away from a channel's files. Writers go on.</summary>
internal sealed class RewriteLocks : IDisposable
{
    private readonly IDisposable? _housekeeping;
    private readonly IDisposable _index;

    public RewriteLocks(string activePath, Permissions permissions, CancellationToken cancellation)
    {
        // A lock's file would make a folder of logs pass for a collector's directory, and no housekeeping goes on there.
        bool isCollectors = StateDirectory.MarksCollector(Path.GetDirectoryName(activePath)!);
        _housekeeping = isCollectors ? Housekeeping.LockOf(activePath, permissions).Acquire(cancellation) : null;
        try
        {
            _index = IndexFiles.LockOf(activePath, permissions).Acquire(cancellation);
        }
        catch
        {
            _housekeeping?.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        _index.Dispose();
        _housekeeping?.Dispose();
    }
}
