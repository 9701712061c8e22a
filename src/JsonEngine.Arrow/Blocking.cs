namespace JsonEngine.Arrow;

/// <summary>
/// Runs Parquet.Net's asynchronous calls from synchronous code. It resumes on the caller's context, so there must be none.
/// </summary>
internal static class Blocking
{
    public static void Run(Func<Task> work) => Start(work).GetAwaiter().GetResult();

    public static T Run<T>(Func<Task<T>> work) => Start(work).GetAwaiter().GetResult();

    private static TTask Start<TTask>(Func<TTask> work)
    {
        var context = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(null);
        try
        {
            return work();
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(context);
        }
    }
}
