using JsonEngine.ClickHouse.Http;
using JsonEngine.ClickHouse.Sql;

namespace JsonEngine.ClickHouse.Tables;

/// <summary>An insert may reach only one replica of a shard and a query another. Only a replicated engine keeps them alike.</summary>
internal static class Replicas
{
    /// <summary>Refuses a Distributed table whose answers would depend on the replica that is asked.</summary>
    public static async Task RequireAlikeAsync(Server server, StoredTable table, CancellationToken cancellation)
    {
        if (table.Cluster is not { } cluster)
        {
            return;
        }

        try
        {
            var local = table.Name.Local;
            if (await StoredTable.EngineOfAsync(server, local, cancellation).ConfigureAwait(false) is { } engine
                && !IsReplicated(engine) && await server.AskAsync(
                $"SELECT replica_num FROM system.clusters WHERE cluster = {SqlText.Quote(cluster)} AND replica_num > 1",
                cancellation).ConfigureAwait(false) is [_, ..])
            {
                throw NotReplicated(server, local, cluster);
            }
        }
        catch (ClickHouseException error) when (error.Code == ErrorCodes.AccessDenied)
        {
            // A reader who may not see the cluster relies on the look that its shipper took.
        }
    }

    /// <summary>On ClickHouse Cloud the engines are called shared.</summary>
    public static bool IsReplicated(string engine) =>
        engine.StartsWith("Replicated", StringComparison.Ordinal) || engine.StartsWith("Shared", StringComparison.Ordinal);

    public static ClickHouseException NotReplicated(Server server, TableName local, string cluster) => StoredTable.Misfit(
        local,
        $"at {server} is not replicated, but the cluster '{cluster}' has replicas, so an answer would depend on the one that is asked. "
        + "Make it a ReplicatedReplacingMergeTree on each server, or name that table itself to use one server's rows.");
}
