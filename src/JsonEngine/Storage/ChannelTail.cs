namespace JsonEngine.Storage;

/// <summary>
/// One pass over the whole lines that a channel has gained since a position, across rolls and compression. It ends where the
/// channel ended when it was opened. Any file can be followed so, also one that another program writes. Erased lines come as
/// blank ones.
/// </summary>
internal sealed class ChannelTail : IDisposable
{
    private readonly string _activePath;
    private readonly Queue<RolledFile> _rolled;
    private readonly FileTail? _active;
    private FileTail? _current;

    private ChannelTail(string activePath, IReadOnlyList<RolledFile> rolled, FileTail? active, ChannelPosition position)
    {
        _activePath = activePath;
        HashSet<string> present = [.. rolled.Select(file => file.Id)];
        _rolled = new Queue<RolledFile>(rolled.Where(file => !position.Finished.Contains(file.Id)));
        _active = active;
        Position = new ChannelPosition(
            position.Finished.Intersect(present),
            position.Marks.RemoveRange(position.Marks.Keys.Where(id => !present.Contains(id))));
    }

    /// <summary>
    /// The position after the lines returned so far. Once <see cref="Read"/> has returned null it also covers the last rolls.
    /// </summary>
    public ChannelPosition Position { get; private set; }

    /// <summary>
    /// Whether the file that was active at the position has been truncated, replaced or deleted. What stands in its place is
    /// read from its start, and may repeat lines that were read before.
    /// </summary>
    public bool Restarted { get; private set; }

    public static ChannelTail Open(string activePath, ChannelPosition position)
    {
        ChannelTail tail;
        IReadOnlyList<Erasure> erasures;

        // Under the writers' lock no roll is half done, and the file holds no lines that a failed write will take back.
        using (FileLock.Of(activePath).AcquireForReading())
        {
            IReadOnlyList<RolledFile> rolled = ChannelFiles.Rolled(activePath);
            erasures = Erasures.Of(activePath, id: null);
            FileTail? active = Disk.OpenIfPresent(activePath) is { } file ? new FileTail(file, activePath, isGrowing: true) : null;
            tail = new ChannelTail(activePath, rolled, active, position);
        }

        try
        {
            tail._active?.BlankOut(erasures);
            tail.Restarted = position.Marks.TryGetValue(ChannelPosition.Active, out FileMark mark) && !tail.FindFormerActive(mark);
            return tail;
        }
        catch
        {
            tail.Dispose();
            throw;
        }
    }

    /// <summary>
    /// The next lines, all from one file: at most <paramref name="maxBytes"/> of them, or a single longer one. Null at the end.
    /// </summary>
    public NewLines? Read(int maxBytes = 4 << 20)
    {
        while (_rolled.TryPeek(out RolledFile? file))
        {
            _current ??= Resume(file);
            if (_current?.Read(maxBytes) is { } lines)
            {
                SetMark(file.Id, _current.Mark);
                return lines;
            }

            _current?.Dispose();
            _current = null;
            Position = new ChannelPosition(Position.Finished.Add(_rolled.Dequeue().Id), Position.Marks.Remove(file.Id));
        }

        if (_active?.Read(maxBytes) is { } newest)
        {
            SetMark(ChannelPosition.Active, _active.Mark);
            return newest;
        }

        return null;
    }

    public void Dispose()
    {
        _current?.Dispose();
        _active?.Dispose();
    }

    private FileTail? Open(RolledFile file)
    {
        FileTail? tail;
        IReadOnlyList<Erasure> erasures;

        // An erasure notes its gaps and replaces the file under this lock.
        using (FileLock.Of(_activePath).AcquireForReading())
        {
            erasures = Erasures.Of(_activePath, file.Id);
            tail = file.Open() is { } handle ? new FileTail(handle, file.Path, isGrowing: false) : null;
        }

        try
        {
            tail?.BlankOut(erasures);
            return tail;
        }
        catch
        {
            tail?.Dispose();
            throw;
        }
    }

    /// <summary>The oldest match wins: a newer file can begin with the very same lines.</summary>
    private bool FindFormerActive(FileMark mark)
    {
        foreach (RolledFile file in _rolled.Where(file => !Position.Marks.ContainsKey(file.Id)))
        {
            using FileTail? candidate = Open(file);
            if (candidate?.TryResume(mark) == true)
            {
                SetMark(file.Id, mark);
                return true;
            }
        }

        if (_active?.TryResume(mark) == true)
        {
            SetMark(ChannelPosition.Active, mark);
            return true;
        }

        return false;
    }

    private FileTail? Resume(RolledFile file)
    {
        _current = Open(file);
        if (_current is not null && Position.Marks.TryGetValue(file.Id, out FileMark mark) && !_current.TryResume(mark))
        {
            Restarted = true;
        }

        return _current;
    }

    private void SetMark(string id, FileMark mark) => Position = Position with { Marks = Position.Marks.SetItem(id, mark) };
}
