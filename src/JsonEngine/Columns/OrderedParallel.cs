using System.Runtime.ExceptionServices;

namespace JsonEngine.Columns;

/// <summary>
/// Maps items on several threads and yields the results in the items' order, a bounded number ahead.
/// The calling thread works too, so a busy thread pool slows a query down but never stalls it.
/// </summary>
internal static class OrderedParallel
{
    // More would only queue up behind each other, and the window grows with them.
    private const int MostThreads = 256;

    /// <summary>The items are enumerated under a lock, one at a time. An exception surfaces at its item's place.</summary>
    public static IEnumerable<TResult> Select<TItem, TResult>(
        IEnumerable<TItem> items, Func<TItem, TResult> work, int maxThreads, CancellationToken cancellation)
    {
        using var run = new Run<TItem, TResult>(items.GetEnumerator(), work, Math.Min(maxThreads, MostThreads), cancellation);
        while (run.TryTake(out var result))
        {
            yield return result;
        }
    }

    /// <summary>Does the work for each index below a count, in any order. An exception reaches the caller as it was thrown.</summary>
    public static void For(int count, Action<int> work, int maxThreads, CancellationToken cancellation)
    {
        int next = 0, threads = Math.Min(count, maxThreads);
        _ = threads <= 1 ? Drain(0) : Select(Enumerable.Range(0, threads), Drain, threads, cancellation).Count();

        int Drain(int thread)
        {
            for (int index; (index = Interlocked.Increment(ref next) - 1) < count;)
            {
                cancellation.ThrowIfCancellationRequested();
                work(index);
            }

            return thread;
        }
    }

    private sealed class Run<TItem, TResult>(
        IEnumerator<TItem> items, Func<TItem, TResult> work, int maxThreads, CancellationToken cancellation)
        : IThreadPoolWorkItem, IDisposable
    {
        private readonly object _gate = new();
        private readonly Lock _itemsGate = new();
        private readonly Outcome?[] _window = new Outcome?[maxThreads * 2];
        private long _reserved;
        private long _started;
        private long _taken;
        private int _helpers;
        private int _busy;
        private bool _stopped;

        public bool TryTake(out TResult result)
        {
            cancellation.ThrowIfCancellationRequested();
            Outcome? outcome;
            while ((outcome = TakeOrReserve()) is null)
            {
                WorkOnNextItem();
            }

            outcome.Failure?.Throw();
            result = outcome.Result;
            return !outcome.IsEnd;
        }

        public void Execute()
        {
            while (ReserveForHelper())
            {
                WorkOnNextItem();
            }
        }

        // Waits for work in flight, so that nothing touches a file or buffer after the caller has let go of it.
        public void Dispose()
        {
            lock (_gate)
            {
                _stopped = true;
                while (_busy > 0)
                {
                    Monitor.Wait(_gate);
                }
            }

            items.Dispose();
        }

        // Returns the next outcome, or null with a place in the window reserved for the caller to fill.
        private Outcome? TakeOrReserve()
        {
            lock (_gate)
            {
                while (true)
                {
                    ref var slot = ref _window[_taken % _window.Length];
                    if (slot is { } outcome)
                    {
                        slot = null;
                        _taken++;
                        StartHelpers();
                        return outcome;
                    }

                    if (TryReserve())
                    {
                        StartHelpers();
                        return null;
                    }

                    Monitor.Wait(_gate);
                }
            }
        }

        // A helper leaves when the window is full instead of holding a pool thread; taking a result calls it back.
        private bool ReserveForHelper()
        {
            lock (_gate)
            {
                bool reserved = TryReserve();
                _helpers -= reserved ? 0 : 1;
                return reserved;
            }
        }

        private bool TryReserve()
        {
            if (_stopped || _reserved - _taken >= _window.Length)
            {
                return false;
            }

            _reserved++;
            _busy++;
            return true;
        }

        private void StartHelpers()
        {
            for (; !_stopped && _helpers < maxThreads - 1; _helpers++)
            {
                ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
            }
        }

        private void WorkOnNextItem()
        {
            long position = 0;
            Outcome outcome;
            try
            {
                bool found;
                TItem item;
                lock (_itemsGate)
                {
                    position = _started++;
                    cancellation.ThrowIfCancellationRequested();
                    found = items.MoveNext();
                    item = found ? items.Current : default!;
                }

                outcome = found ? new Outcome(work(item), IsEnd: false, null) : new Outcome(default!, IsEnd: true, null);
            }
            catch (Exception exception)
            {
                outcome = new Outcome(default!, IsEnd: true, ExceptionDispatchInfo.Capture(exception));
            }

            lock (_gate)
            {
                _window[position % _window.Length] = outcome;
                _stopped |= outcome.IsEnd;
                _busy--;
                Monitor.PulseAll(_gate);
            }
        }

        private sealed record Outcome(TResult Result, bool IsEnd, ExceptionDispatchInfo? Failure);
    }
}
