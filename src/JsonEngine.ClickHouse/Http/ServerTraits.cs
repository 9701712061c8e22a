using JsonEngine.ClickHouse.Sql;

namespace JsonEngine.ClickHouse.Http;

/// <summary>What a server offers and how its user is set up. Asking for these, not for its version, suits every release.</summary>
/// <param name="Database">The user's default database.</param>
/// <param name="IsRecent">Whether it has <c>quantileExactInclusive</c>, which the releases of 2018 lack.</param>
/// <param name="CanSyncInserts">Whether a table can be told to flush an insert to disk before acknowledging it.</param>
/// <param name="QuerySettings">Those that a query needs and the user lacks. A read-only user may send no others.</param>
/// <param name="InsertSettings">Those that an insert needs and the server knows.</param>
internal sealed record ServerTraits(
    string Database,
    bool IsRecent,
    bool CanSyncInserts,
    IReadOnlyList<KeyValuePair<string, string>> QuerySettings,
    IReadOnlyList<KeyValuePair<string, string>> InsertSettings)
{
    private const string SyncShards = "insert_distributed_sync";

    // With any other value, a server gives part of an answer as if it were all, or gives empty aggregates another meaning.
    private static readonly Dictionary<string, string> ForQueries = new()
    {
        ["skip_unavailable_shards"] = "0",
        ["read_overflow_mode"] = "throw",
        ["group_by_overflow_mode"] = "throw",
        ["sort_overflow_mode"] = "throw",
        ["result_overflow_mode"] = "throw",
        ["timeout_overflow_mode"] = "throw",
        ["empty_result_for_aggregation_by_empty_set"] = "0",
        ["aggregate_functions_null_for_empty"] = "0",
    };

    // By default a Distributed table acknowledges rows that it has only queued. With these it waits until every shard has stored its own.
    private static readonly Dictionary<string, string> ForInserts = new()
    {
        [SyncShards] = "1",
        ["skip_unavailable_shards"] = "0",
        ["async_insert"] = "0",
        ["timeout_overflow_mode"] = "throw",
        ["max_partitions_per_insert_block"] = "0",
    };

    public static async Task<ServerTraits> OfAsync(Server server, CancellationToken cancellation)
    {
        string names = string.Join(", ", ForQueries.Keys.Union(ForInserts.Keys).Select(SqlText.Quote));
        var rows = await server.AskAsync(
            $"""
            SELECT name, value, materialize(currentDatabase()),
                materialize((SELECT count() FROM system.functions WHERE name = 'quantileExactInclusive')) AS quantiles,
                materialize((SELECT count() FROM system.merge_tree_settings WHERE name = 'fsync_part_directory')) AS syncing
            FROM system.settings WHERE name IN ({names})
            """,
            cancellation).ConfigureAwait(false);
        var found = rows.ToDictionary(row => row[0], row => row[1]);
        if (rows is not [[_, _, string database, string quantiles, string syncing], ..] || !found.ContainsKey(SyncShards))
        {
            throw new ClickHouseException($"ClickHouse at {server} does not list its setting {SyncShards}.", isTransient: true);
        }

        return new(
            database,
            IsRecent: quantiles != "0",
            CanSyncInserts: syncing != "0",
            [.. ForQueries.Where(setting => found.TryGetValue(setting.Key, out string? value) && value != setting.Value)],
            [.. ForInserts.Where(setting => found.ContainsKey(setting.Key))]);
    }
}
