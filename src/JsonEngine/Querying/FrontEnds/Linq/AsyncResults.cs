using System.Runtime.CompilerServices;
using System.Threading.Channels;
using JsonEngine.Querying.Execution;

namespace JsonEngine.Querying.Linq;

internal static class AsyncResults
{
    private const int ItemsAhead = 1024;

    /// <summary>Runs a query on a thread of its own, which stays a bounded number of items ahead and stops when the reader does.</summary>
    public static async IAsyncEnumerable<T> Of<T>(
        RunSettings settings, Func<RunSettings, IEnumerable<T>> run, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        var items = Channel.CreateBounded<T>(new BoundedChannelOptions(ItemsAhead) { SingleReader = true, SingleWriter = true });
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var writing = Background.Run(settings, Write, stop.Token);

        // Looking at the fault keeps one that a reader never waits for from being reported as unobserved.
        var ended = writing.ContinueWith(done => (items.Writer.TryComplete(), done.Exception), TaskScheduler.Default);
        try
        {
            await foreach (var item in items.Reader.ReadAllAsync(cancellation).ConfigureAwait(false))
            {
                cancellation.ThrowIfCancellationRequested();
                yield return item;
            }

            await writing.ConfigureAwait(false);
        }
        finally
        {
            await stop.CancelAsync().ConfigureAwait(false);
            await ended.ConfigureAwait(false);
        }

        bool Write(RunSettings running)
        {
            foreach (var item in run(running))
            {
                if (!items.Writer.TryWrite(item))
                {
                    items.Writer.WriteAsync(item, running.Cancellation).AsTask().GetAwaiter().GetResult();
                }
            }

            return true;
        }
    }
}
