using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace JsonEngine.Testing;

/// <summary>For what another thread or process does with no signal. How long it takes decides no test, short of a hang.</summary>
internal static class Wait
{
    public static Task UntilAsync(Func<bool> isDone, [CallerArgumentExpression(nameof(isDone))] string what = "") =>
        UntilAsync(() => Task.FromResult(isDone()), what);

    public static async Task UntilAsync(Func<Task<bool>> isDone, string what)
    {
        using var ticks = new PeriodicTimer(TimeSpan.FromMilliseconds(10));
        for (var waited = Stopwatch.StartNew(); !await isDone(); await ticks.WaitForNextTickAsync())
        {
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(2), $"Waited in vain for {what}.");
        }
    }
}
