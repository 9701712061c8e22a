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
    private readonly Server _server = table.Server.With(traits.QuerySettings);

    /// <param name="checksEveryServer">Whether to look behind a table that seems complete, as after a shard was added.</param>
    public async Task<TableLayout> InstallAsync(bool checksEveryServer)
    {
        var found = await StoredTable.FindAsync(_server, _name, cancellation).ConfigureAwait(false);
        if (found is not null && table.Cluster is not null && found.Cluster != table.Cluster)
        {
            string place = found.Cluster is null ? "one server" : $"the cluster '{found.Cluster}'";
            throw StoredTable.Misfit(_name, $"already exists on {place}, not on '{table.Cluster}'.");
        }

        var layout = new TableLayout(schema, found).ForWriting();
        if (layout.IsComplete && !checksEveryServer)
        {
            await Replicas.RequireAlikeAsync(_server, found!, cancellation).ConfigureAwait(false);
            return layout;
        }

        var syncing = await _server.AskAsync(
            "SELECT name FROM system.merge_tree_settings WHERE name = 'fsync_part_directory'", cancellation).ConfigureAwait(false);
        bool flushes = syncing.Count > 0;
        var installed = (found?.Cluster ?? table.Cluster) is { } cluster
            ? await OnClusterAsync(cluster, layout, flushes, isNew: found is null).ConfigureAwait(false)
            : await ApplyAsync(_server, _name, layout.Order.Engine(flushes), layout).ConfigureAwait(false);
        return new TableLayout(schema, installed).ForWriting();
    }

    private static string Create(TableName name, string engine, IEnumerable<StoredColumn> columns) =>
        $"CREATE TABLE IF NOT EXISTS {name.Sql}\n(\n"
        + $"    {string.Join(",\n    ", columns.Select(column => column.Definition))}\n)\nENGINE = {engine}";

    // Old servers ignore the comment in ADD COLUMN.
    private static string Alter(TableName name, IEnumerable<StoredColumn> columns) =>
        $"ALTER TABLE {name.Sql} " + string.Join(", ", columns.Select(column => column.Comment.Length == 0
            ? $"ADD COLUMN {column.Definition}"
            : $"ADD COLUMN {column.Definition}, COMMENT COLUMN {SqlText.Name(column.Name)} {SqlText.Quote(column.Comment)}"));

    private async Task<StoredTable> OnClusterAsync(string cluster, TableLayout layout, bool flushes, bool isNew)
    {
        var hosts = await _server.AskAsync(
            $"SELECT host_name, replica_num FROM system.clusters WHERE cluster = {SqlText.Quote(cluster)} ORDER BY shard_num, replica_num",
            cancellation).ConfigureAwait(false);
        if (hosts.Count == 0)
        {
            throw new ClickHouseException($"ClickHouse at {_server} knows no cluster named '{cluster}'.", isTransient: false);
        }

        var others = table.Nodes.Count > 0
            ? table.Nodes.Select(node => node.With(traits.QuerySettings))
            : hosts.Select(host => _server.OnHost(host[0]));
        List<Server> servers = [.. others.Append(_server)
            .DistinctBy(server => server.ToString())
            .OrderBy(server => server.ToString(), StringComparer.Ordinal)];
        if (hosts.Exists(host => host[1] != "1"))
        {
            await RequireReplicatedAsync(cluster, servers, Create(_name.Local, layout.Order.Engine(flushes), layout.Stored))
                .ConfigureAwait(false);
        }

        // Shippers that race agree on the first server, and the others copy it.
        var first = await ApplyAsync(servers[0], _name.Local, layout.Order.Engine(flushes), layout).ConfigureAwait(false);
        var columns = isNew ? first.Columns : [.. layout.Stored.UnionBy(first.Columns, column => column.Name)];
        foreach (var server in servers.Skip(1))
        {
            await ApplyAsync(server, _name.Local, new TableOrder(first.Header).Engine(flushes), _ => columns).ConfigureAwait(false);
        }

        string distributed =
            $"Distributed({SqlText.Quote(cluster)}, {SqlText.Quote(_name.Database!)}, {SqlText.Quote(_name.Local.Table)}, {RowKey.Hash})";
        foreach (var server in servers.Where(server => server.ToString() != _server.ToString()))
        {
            await ApplyAsync(server, _name, distributed, _ => columns).ConfigureAwait(false);
        }

        return await ApplyAsync(_server, _name, distributed, _ => columns).ConfigureAwait(false);
    }

    // How replicas are kept alike is for the cluster's owner to say.
    private async Task RequireReplicatedAsync(string cluster, List<Server> servers, string statement)
    {
        foreach (var server in servers)
        {
            string engine = await StoredTable.EngineOfAsync(server, _name.Local, cancellation).ConfigureAwait(false)
                ?? throw new ClickHouseException(
                    $"The cluster '{cluster}' has replicas. Create this table on each server, with ReplicatedReplacingMergeTree as its "
                    + $"engine and one replication path for each shard, then ship again:\n{statement}",
                    isTransient: false);
            if (!Replicas.IsReplicated(engine))
            {
                throw Replicas.NotReplicated(server, _name.Local, cluster);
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
