namespace JsonEngine.Cli.Serving;

/// <summary>A temporary directory with two days of made-up traffic, which goes on while it is served.</summary>
internal sealed class SampleDirectory : IDisposable
{
    private static readonly TimeSpan History = TimeSpan.FromDays(2);
    private static readonly TimeSpan LivePace = TimeSpan.FromSeconds(5);

    private readonly DirectoryInfo _parent = Directory.CreateTempSubdirectory("jsonengine-");
    private readonly SampleTraffic _traffic = new(DateTimeOffset.UtcNow);

    /// <summary>Points the options at the new directory.</summary>
    public SampleDirectory(JsonEngineOptions options) => options.Output.BasePath = Path.Combine(_parent.FullName, "sample");

    public void Fill(DataCollector collector)
    {
        var end = DateTimeOffset.UtcNow - SampleTraffic.LongestRequest;
        for (var time = end - History; time < end; time += _traffic.PauseAfter(time))
        {
            _traffic.Request(collector, time);
        }

        SampleTraffic.Mistakes(collector);
        collector.FlushAsync().GetAwaiter().GetResult();
    }

    public async Task KeepFillingAsync(DataCollector collector, CancellationToken stop)
    {
        while (true)
        {
            await Task.Delay(LivePace, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (stop.IsCancellationRequested)
            {
                return;
            }

            _traffic.Request(collector, DateTimeOffset.UtcNow - SampleTraffic.LongestRequest);
        }
    }

    public void Dispose() => _parent.Delete(recursive: true);
}
