using System.Runtime.InteropServices;

namespace JsonEngine.Collection;

/// <summary>
/// Flushes a collector when the process is about to end. It cancels no signal and closes nothing, so whether and when the process
/// ends stays with its host, which may go on collecting while it shuts down.
/// </summary>
internal sealed class ExitFlush : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly Func<Task> _flush;
    private readonly List<PosixSignalRegistration> _signals = [];
    private volatile bool _isExiting;

    public ExitFlush(Func<Task> flush)
    {
        _flush = flush;
        AppDomain.CurrentDomain.ProcessExit += OnExit;
        AppDomain.CurrentDomain.UnhandledException += OnExit;
        try
        {
            // A signal that nobody cancels ends the process with no ProcessExit event.
            foreach (PosixSignal signal in (ReadOnlySpan<PosixSignal>)[PosixSignal.SIGTERM, PosixSignal.SIGINT, PosixSignal.SIGHUP])
            {
                _signals.Add(PosixSignalRegistration.Create(signal, _ => Flush()));
            }
        }
        catch (PlatformNotSupportedException)
        {
            // Phones have no signals.
        }
    }

    /// <summary>An application's own exit handler runs after ours, and what it collects gets no later flush.</summary>
    public void FlushIfExiting()
    {
        if (_isExiting)
        {
            Flush();
        }
    }

    public void Dispose()
    {
        AppDomain.CurrentDomain.ProcessExit -= OnExit;
        AppDomain.CurrentDomain.UnhandledException -= OnExit;
        _signals.ForEach(signal => signal.Dispose());
    }

    private void OnExit(object? sender, EventArgs args)
    {
        _isExiting = true;
        Flush();
    }

    /// <summary>Waits without throwing: the writer has logged any error, and there is nobody else left to tell.</summary>
    private void Flush() => Task.WaitAny([_flush()], Patience);
}
