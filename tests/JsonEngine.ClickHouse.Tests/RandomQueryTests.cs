namespace JsonEngine.ClickHouse.Tests;

public abstract class RandomQueryTests(Cluster cluster, CurrentServer current, Release release) : OnBothReleases(cluster, current)
{
    private static readonly int Queries = int.TryParse(Environment.GetEnvironmentVariable("RANDOM_QUERIES"), out int count) ? count : 60;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task The_local_engines_random_queries_give_what_LINQ_to_Objects_gives(int seed)
    {
        var rows = RandomRows.Make(seed, 600);
        var table = await ShipAsync<SpecimenStore>(release, RandomRows.ToJsonl(rows), batchBytes: 40_000);
        var (typed, untyped) = (SpecimenStore.From(table), LogStore.From(table));

        List<string> failures = [];
        foreach (var query in Enumerable.Range(seed * 100_000, Queries).Select(RandomQuery.Make))
        {
            var failure = Record.Exception(() => query.Check(rows, typed, untyped.Query()));

            // What leans on the local engine may be refused, but never answered wrongly.
            if (failure is not null && !(query.IsLocalOnly && failure is QueryException))
            {
                failures.Add($"{query.Description}\n    {failure.Message}");
            }
        }

        Assert.True(failures.Count == 0, $"{failures.Count} failed:\n{string.Join('\n', failures.Take(10))}");
    }

    public sealed class OnTheCluster(Cluster cluster, CurrentServer current) : RandomQueryTests(cluster, current, Release.OldCluster);

    public sealed class OnTheCurrentRelease(Cluster cluster, CurrentServer current) : RandomQueryTests(cluster, current, Release.Current);
}
