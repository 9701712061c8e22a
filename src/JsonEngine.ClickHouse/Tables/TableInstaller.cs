using JsonEngine.ClickHouse.Http;
using JsonEngine.ClickHouse.Sql;
using JsonEngine.Columns;

namespace JsonEngine.ClickHouse.Tables;

/// <summary>
/// Creates a schema's table, or adds the columns that it lacks. ON CLUSTER needs ZooKeeper, so each server is told on its own.
/// Every step can be repeated, and raced by other shippers. The table that a shipper looks at comes last, so once that is complete all are.
/// </summary>
internal sealed class TableInstaller(ClickHouseTable table, TableSchema schema, ServerTraits traits, CancellationToken cancellation)
{
    private readonly TableName _name = table.Name.In(traits.Database);

    private string MergeTree =>
        $"ReplacingMergeTree PARTITION BY toYYYYMM({RowKey.Date}) ORDER BY ({RowKey.Date}, {RowKey.Source}, {RowKey.Position}, {RowKey.Hash})"
        + (traits.CanSyncInserts ? " SETTINGS fsync_after_insert = 1, fsync_part_directory = 1" : "");

    /// <param name="checksEveryServer">Whether to look behind a table that seems complete, as after a shard was added.</param>
    public async Task<TableLayout> InstallAsync(bool checksEveryServer)
    {
        var found = await StoredTable.FindAsync(table.Server, _name, cancellation).ConfigureAwait(false);
        if (found is not null && table.Cluster is not null && found.Cluster != table.Cluster)
        {
            string place = found.Cluster is null ? "one server" : $"the cluster '{found.Cluster}'";
            throw StoredTable.Misfit(_name, $"already exists on {place}, not on '{table.Cluster}'.");
        }

        var layout = new TableLayout(schema, found).ForWriting();
        if (layout.IsComplete && !checksEveryServer)
        {
            return layout;
        }

        var installed = (found?.Cluster ?? table.Cluster) is { } cluster
            ? await OnClusterAsync(cluster, layout, isNew: found is null).ConfigureAwait(false)
            : await ApplyAsync(table.Server, _name, MergeTree, layout).ConfigureAwait(false);
        return new TableLayout(schema, installed).ForWriting();
    }

    private static string Create(TableName name, string engine, IEnumerable<StoredColumn> columns) =>
        $"CREATE TABLE IF NOT EXISTS {name.Sql}\n(\n    {string.Join(",\n    ", columns.Select(column => column.Definition))}\n)\nENGINE = {engine}";

    // Old servers ignore the comment in ADD COLUMN.
    private static string Alter(TableName name, IEnumerable<StoredColumn> columns) =>
        $"ALTER TABLE {name.Sql} " + string.Join(", ", columns.Select(column => column.Comment.Length == 0
            ? $"ADD COLUMN {column.Definition}"
            : $"ADD COLUMN {column.Definition}, COMMENT COLUMN {SqlText.Name(column.Name)} {SqlText.Quote(column.Comment)}"));

    private async Task<StoredTable> OnClusterAsync(string cluster, TableLayout layout, bool isNew)
    {
        var hosts = await table.Server.AskAsync(
            $"SELECT host_name, replica_num FROM system.clusters WHERE cluster = {SqlText.Quote(cluster)} ORDER BY shard_num, replica_num",
            cancellation).ConfigureAwait(false);
        if (hosts.Count == 0)
        {
            throw new ClickHouseException($"ClickHouse at {table.Server} knows no cluster named '{cluster}'.", isTransient: false);
        }

        var others = table.Nodes.Count > 0 ? table.Nodes : [.. hosts.Select(host => table.Server.OnHost(host[0]))];
        List<Server> servers = [.. others.Append(table.Server)
            .DistinctBy(server => server.ToString())
            .OrderBy(server => server.ToString(), StringComparer.Ordinal)];
        if (hosts.Exists(host => host[1] != "1"))
        {
            await RequireReplicatedAsync(cluster, servers, layout).ConfigureAwait(false);
        }

        // Shippers that race agree on the first server, and the others copy it.
        var first = await ApplyAsync(servers[0], _name.Local, MergeTree, layout).ConfigureAwait(false);
        var columns = isNew ? first.Columns : [.. layout.Stored.UnionBy(first.Columns, column => column.Name)];
        foreach (var server in servers.Skip(1))
        {
            await ApplyAsync(server, _name.Local, MergeTree, _ => columns).ConfigureAwait(false);
        }

        string distributed =
            $"Distributed({SqlText.Quote(cluster)}, {SqlText.Quote(_name.Database!)}, {SqlText.Quote(_name.Local.Table)}, {RowKey.Hash})";
        foreach (var server in servers.Where(server => server.ToString() != table.Server.ToString()))
        {
            await ApplyAsync(server, _name, distributed, _ => columns).ConfigureAwait(false);
        }

        return await ApplyAsync(table.Server, _name, distributed, _ => columns).ConfigureAwait(false);
    }

    // An insert may reach only one replica of a shard and a query another, and how replicas are kept alike is for the cluster's owner to
    // say.
    private async Task RequireReplicatedAsync(string cluster, List<Server> servers, TableLayout layout)
    {
        foreach (var server in servers)
        {
            if (await StoredTable.FindAsync(server, _name.Local, cancellation).ConfigureAwait(false) is null)
            {
                throw new ClickHouseException(
                    $"The cluster '{cluster}' has replicas. Create this table on each server, with ReplicatedReplacingMergeTree and your "
                    + $"replication path as its engine, then ship again:\n{Create(_name.Local, MergeTree, layout.Stored)}",
                    isTransient: false);
            }
        }
    }

    private Task<StoredTable> ApplyAsync(Server server, TableName name, string engine, TableLayout layout) =>
        ApplyAsync(server, name, engine, found => (found is null ? layout : new TableLayout(schema, found)).Stored);

    private async Task<StoredTable> ApplyAsync(
        Server server, TableName name, string engine, Func<StoredTable?, IEnumerable<StoredColumn>> wanted)
    {
        const int MostSteps = 4;
        for (int step = 0; ; step++)
        {
            var found = await StoredTable.FindAsync(server, name, cancellation).ConfigureAwait(false);
            List<StoredColumn> lacking = [.. wanted(found).Where(column => found?.Find(column.Name) is null)];
            if (found is not null && lacking.Count == 0)
            {
                return found;
            }

            if (step > MostSteps)
            {
                throw new ClickHouseException($"The table {name} at {server} is being changed by someone else.", isTransient: true);
            }

            try
            {
                await server.ExecuteAsync(
                    found is null ? Create(name, engine, lacking) : Alter(name, lacking), cancellation).ConfigureAwait(false);
            }
            catch (ClickHouseException error) when (error.Code == ErrorCodes.UnknownDatabase)
            {
                await server.ExecuteAsync(
                    $"CREATE DATABASE IF NOT EXISTS {SqlText.Name(name.Database!)}", cancellation).ConfigureAwait(false);
            }
            catch (ClickHouseException error) when (error.Code is not null && step < MostSteps)
            {
                // Another shipper may have been quicker, which the next look shows.
            }
        }
    }
}
