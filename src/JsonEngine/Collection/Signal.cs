namespace JsonEngine.Collection;

/// <summary>Wakes one background thread. A signal raised while it works is kept for its next wait. It needs no disposal.</summary>
internal sealed class Signal
{
    private readonly object _gate = new();
    private bool _isRaised;

    public void Raise()
    {
        lock (_gate)
        {
            _isRaised = true;
            Monitor.Pulse(_gate);
        }
    }

    public void Wait(TimeSpan timeout)
    {
        lock (_gate)
        {
            if (!_isRaised)
            {
                Monitor.Wait(_gate, timeout);
            }

            _isRaised = false;
        }
    }
}
