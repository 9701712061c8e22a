namespace JsonEngine.Collection;

/// <summary>
/// Where producers meet a channel's writer. Producers copy finished lines into one buffer while the writer has the other, so the
/// lock is held for a copy or a swap, and never for serialising or for the disk.
/// </summary>
internal sealed class ChannelBuffer
{
    private const int RoomForLastLine = 1 << 16;

    private readonly Lock _gate = new();
    private readonly object _roomGate = new();
    private readonly int _linesPerWrite;
    private readonly int _fullAtBytes;
    private NativeBuffer _filling;
    private NativeBuffer _taken;
    private int _fillingLines;
    private long _addedLines;
    private long _takenBytes;
    private bool _isClosed;
    private volatile bool _isHopeless;
    private TaskCompletionSource? _room;
    private TaskCompletionSource? _flush;

    public ChannelBuffer(int linesPerWrite, long maxBytes)
    {
        _linesPerWrite = linesPerWrite;
        _fullAtBytes = (int)Math.Clamp(maxBytes / 2, 1, 1 << 30);
        _filling = new NativeBuffer(_fullAtBytes + RoomForLastLine);
        _taken = new NativeBuffer(_fullAtBytes + RoomForLastLine);
    }

    /// <summary>Raised when there is reason to write.</summary>
    public Signal Due { get; } = new();

    /// <summary>The lines that the writer took last. Only the writer may look.</summary>
    public ReadOnlySpan<byte> Taken => _taken.Span;

    /// <summary>All that was ever added.</summary>
    public (long Lines, long Bytes) Added
    {
        get
        {
            lock (_gate)
            {
                return (_addedLines, _takenBytes + _filling.Length);
            }
        }
    }

    /// <summary>Whether no room is to be expected in time. Setting it releases those who wait.</summary>
    public bool IsHopeless
    {
        get => _isHopeless;
        set
        {
            lock (_gate)
            {
                _isHopeless = value;
            }

            if (value)
            {
                WakeProducers();
            }
        }
    }

    private bool HasRoom
    {
        get
        {
            lock (_gate)
            {
                return _isClosed || _isHopeless || _filling.Length < _fullAtBytes;
            }
        }
    }

    /// <summary>
    /// Returns false when the buffer is full. Any room at all admits a line, so that small ones cannot starve a large one.
    /// </summary>
    public bool TryAdd(ReadOnlySpan<byte> line)
    {
        bool hasEnoughLines, isHalfFull;
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_isClosed, typeof(DataCollector));
            int before = _filling.Length;
            if (before >= _fullAtBytes)
            {
                return false;
            }

            _filling.Add(line);
            _addedLines++;
            hasEnoughLines = ++_fillingLines == _linesPerWrite;
            isHalfFull = before <= _fullAtBytes / 2 && _filling.Length > _fullAtBytes / 2;
        }

        if (isHalfFull)
        {
            Due.Raise();
        }
        else if (hasEnoughLines)
        {
            Due.RaiseSoon();
        }

        return true;
    }

    /// <summary>Completes when <see cref="TryAdd"/> is worth trying again.</summary>
    public Task WhenRoom()
    {
        lock (_gate)
        {
            return HasRoom ? Task.CompletedTask : (_room ??= NewWaiter()).Task;
        }
    }

    /// <summary>Like <see cref="WhenRoom"/>, but blocks, and allocates nothing.</summary>
    public void WaitForRoom()
    {
        lock (_roomGate)
        {
            while (!HasRoom)
            {
                Monitor.Wait(_roomGate);
            }
        }
    }

    /// <summary>Asks for a write, and completes with the outcome of the first one that begins after now. Null once closed.</summary>
    public Task? RequestFlush()
    {
        Task? flushed;
        lock (_gate)
        {
            flushed = _isClosed ? null : (_flush ??= NewWaiter()).Task;
        }

        Due.Raise();
        return flushed;
    }

    /// <summary>Begins a write: who waits for it, and whether it is the last.</summary>
    public (TaskCompletionSource? Flush, bool IsLast) BeginWrite()
    {
        lock (_gate)
        {
            TaskCompletionSource? flush = _flush;
            _flush = null;
            return (flush, _isClosed);
        }
    }

    /// <summary>Discards <see cref="Taken"/>, which has been written, and takes the lines added since.</summary>
    public void TakeNext()
    {
        _taken.Clear();
        lock (_gate)
        {
            (_filling, _taken, _fillingLines) = (_taken, _filling, 0);
            _takenBytes += _taken.Length;
        }

        WakeProducers();
    }

    /// <summary>Refuses further lines, and asks for the last write.</summary>
    public void Close()
    {
        lock (_gate)
        {
            _isClosed = true;
        }

        WakeProducers();
        Due.Raise();
    }

    /// <summary>Frees the memory. Only the writer may, after its last write.</summary>
    public void Free()
    {
        lock (_gate)
        {
            _takenBytes += _filling.Length;
            _filling.Free();
            _taken.Free();
        }
    }

    private static TaskCompletionSource NewWaiter() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private void WakeProducers()
    {
        Interlocked.Exchange(ref _room, null)?.SetResult();
        lock (_roomGate)
        {
            Monitor.PulseAll(_roomGate);
        }
    }
}
