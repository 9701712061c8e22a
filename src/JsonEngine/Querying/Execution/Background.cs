namespace JsonEngine.Querying.Execution;

internal static class Background
{
    /// <summary>
    /// Runs a query on a thread of its own, since it computes or waits for long and must not hold up the thread pool.
    /// Either token cancels it: the query's own or the caller's.
    /// </summary>
    public static Task<T> Run<T>(RunSettings settings, Func<RunSettings, T> query, CancellationToken cancellation) => Task.Factory.StartNew(
        () =>
        {
            using var either = CancellationTokenSource.CreateLinkedTokenSource(settings.Cancellation, cancellation);
            try
            {
                return query(settings with { Cancellation = either.Token });
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
            {
                throw new OperationCanceledException(cancellation);
            }
        },
        cancellation,
        TaskCreationOptions.LongRunning | TaskCreationOptions.DenyChildAttach,
        TaskScheduler.Default);
}
