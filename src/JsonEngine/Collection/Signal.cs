namespace JsonEngine.Collection;

/// <summary>Wakes one background thread. A signal raised while it works is kept for its next wait. It needs no disposal.</summary>
internal sealed class Signal
{
    private const int NapMilliseconds = 2;

    private readonly object _gate = new();
    private bool _isRaised;
    private bool _isNapping;

    public void Raise()
    {
        lock (_gate)
        {
            _isRaised = true;
            Monitor.Pulse(_gate);
        }
    }

    /// <summary>Spares the caller the system call of a wake-up when the thread is about to look by itself, as it is under load.</summary>
    public void RaiseSoon()
    {
        lock (_gate)
        {
            _isRaised = true;
            if (!_isNapping)
            {
                Monitor.Pulse(_gate);
            }
        }
    }

    public void Wait(TimeSpan timeout)
    {
        lock (_gate)
        {
            if (!_isRaised)
            {
                _isNapping = true;
                Monitor.Wait(_gate, NapMilliseconds);
                _isNapping = false;
            }

            if (!_isRaised)
            {
                Monitor.Wait(_gate, timeout);
            }

            _isRaised = false;
        }
    }
}
