namespace JsonEngine.Analyzers.Tests;

public class CollectorLifetimeTests
{
    [Fact]
    public Task A_collector_that_nothing_can_dispose_is_reported() => Verify.Diagnostics("""
        var collector = {|JE1009:DataCollector.Open("data")|};
        Parallel.For(0, 9, _ => collector.Collect(Call));
        Console.WriteLine(collector.Statistics);
        await collector.FlushAsync();
        {|JE1009:DataCollector.Open("data")|}.Collect(Call);
        """);

    [Fact]
    public Task A_collector_that_is_disposed_or_handed_on_raises_no_alarm() => Verify.Diagnostics("""
        await using var a = DataCollector.Open("data");
        using (var b = DataCollector.Open("data")) { b.Collect(Call); }
        using (DataCollector.Open("data")) { }
        var c = DataCollector.Open("data");
        try { c.Collect(Call); } finally { c?.Dispose(); }
        var d = DataCollector.Open("data");
        await using (d.ConfigureAwait(false)) { }
        var e = DataCollector.Open("data");
        AppDomain.CurrentDomain.ProcessExit += (_, _) => e.Dispose();
        var f = DataCollector.Open("data");
        Collector = f;
        IDisposable g = DataCollector.Open("data");
        g.Dispose();
        Func<DataCollector> open = () => DataCollector.Open("data");

        class Service { private readonly DataCollector _collector = DataCollector.Open("data"); }
        """);

    [Fact]
    public Task A_task_that_is_dropped_is_reported() => Verify.Diagnostics("""
        {|JE1010:Collector.FlushAsync()|}.ConfigureAwait(false);
        Collector?{|JE1010:.DisposeAsync()|};
        var unused = {|JE1010:Collector.CollectAsync(Call)|};
        Action flush = () => {|JE1010:Collector.FlushAsync()|};
        """);

    [Fact]
    public Task A_task_that_is_used_or_discarded_raises_no_alarm() => Verify.Diagnostics("""
        await Collector.FlushAsync().ConfigureAwait(false);
        Collector.FlushAsync().GetAwaiter().GetResult();
        var later = Collector.FlushAsync();
        await Task.WhenAll(later, Collector.FlushAsync());
        _ = Collector.FlushAsync();
        Func<Task> flush = () => Collector.FlushAsync();
        """);

    [Fact]
    public Task The_fixes_await_where_that_is_allowed() => Verify.Fix(
        """
        // Opens.
        var collector = {|JE1009:DataCollector.Open("data")|};
        {|JE1010:collector.FlushAsync()|}; // Flushes.

        static void Synchronous()
        {
            var collector = {|JE1009:DataCollector.Open("data")|};
            {|JE1010:collector.FlushAsync()|};
        }
        """,
        """
        // Opens.
        await using var collector = DataCollector.Open("data");
        await collector.FlushAsync(); // Flushes.

        static void Synchronous()
        {
            using var collector = DataCollector.Open("data");
            {|JE1010:collector.FlushAsync()|};
        }
        """);
}
