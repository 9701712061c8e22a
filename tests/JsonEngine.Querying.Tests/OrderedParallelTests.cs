using JsonEngine.Columns;

namespace JsonEngine.Querying.Tests;

public sealed class OrderedParallelTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(16)]
    public void Results_come_in_order(int threads) => Assert.Equal(
        Enumerable.Range(0, 2000),
        OrderedParallel.Select(Enumerable.Range(0, 2000), item => { Thread.SpinWait(item * 7 % 300); return item; }, threads, default));

    [Fact]
    public void A_failure_surfaces_after_everything_before_it()
    {
        List<int> seen = [];

        Assert.Throws<DivideByZeroException>(
            () => seen.AddRange(OrderedParallel.Select(Enumerable.Range(0, 1000), item => item + (0 / (item - 500)), 4, default)));

        Assert.Equal(Enumerable.Range(0, 500), seen);
    }

    [Fact]
    public void Work_runs_only_a_little_ahead_and_ends_with_the_caller()
    {
        int started = 0, finished = 0, caller = Environment.CurrentManagedThreadId;
        using var isLeaving = new ManualResetEventSlim();

        // Other threads are still at work on later items when the caller has had enough.
        int Work(int item)
        {
            Interlocked.Increment(ref started);
            isLeaving.Wait(item > 9 && Environment.CurrentManagedThreadId != caller ? Timeout.Infinite : 0);
            Interlocked.Increment(ref finished);
            return item;
        }

        using (var results = OrderedParallel.Select(Enumerable.Range(0, 1000), Work, 4, default).GetEnumerator())
        {
            while (results.MoveNext() && results.Current < 9)
            {
            }

            isLeaving.Set();
        }

        Assert.Equal(started, finished);
        Assert.InRange(started, 10, 18);
    }
}
