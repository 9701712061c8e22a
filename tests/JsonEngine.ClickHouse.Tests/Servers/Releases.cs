using JsonEngine.ClickHouse.Tests;

[assembly: AssemblyFixture(typeof(Cluster))]
[assembly: AssemblyFixture(typeof(CurrentServer))]

namespace JsonEngine.ClickHouse.Tests;

public enum Release
{
    OldCluster,
    Current,
}

/// <summary>The base of tests that run on both releases.</summary>
public abstract class OnBothReleases(Cluster cluster, CurrentServer current) : IDisposable
{
    public static TheoryData<Release> Releases => [Release.OldCluster, Release.Current];

    private protected TempDirectory Files { get; } = new();

    public void Dispose()
    {
        Files.Dispose();
        GC.SuppressFinalize(this);
    }

    protected ClickHouseOptions NewTable(Release release) => release == Release.Current ? current.NewTable() : cluster.NewTable();

    /// <summary>A new table that holds these lines.</summary>
    protected async Task<ClickHouseTable> ShipAsync<TStore>(Release release, string jsonl, int batchBytes = 1 << 20)
        where TStore : CompilerServices.IEventStore<TStore>
    {
        var table = new ClickHouseTable(NewTable(release));
        await ClickHouseShipper.For<TStore>(
            Files.Write("rows.jsonl", jsonl), table, new() { BatchBytes = batchBytes, RetryFor = TimeSpan.Zero }).ShipAsync();
        return table;
    }
}
