namespace JsonEngine.Arrow;

/// <summary>
/// Runs the Arrow reader's asynchronous calls from synchronous code. They resume on the caller's context, so there must be none.
/// </summary>
internal static class Blocking
{
    public static T Run<T>(Func<Task<T>> work)
    {
        var context = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(null);
        try
        {
            return work().GetAwaiter().GetResult();
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(context);
        }
    }
}
