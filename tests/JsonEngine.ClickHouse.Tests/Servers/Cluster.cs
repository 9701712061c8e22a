using System.Net;
using System.Net.Sockets;

namespace JsonEngine.ClickHouse.Tests;

/// <summary>Two shards on two loopback addresses, with one HTTP port as a real cluster has, and no ZooKeeper.</summary>
public sealed class Cluster : IAsyncLifetime
{
    public const string Name = "pair";
    public const string Replicated = "twins";

    private Shard[] _shards = [];

    public string Url => Shards[0].Url;

    internal Shard[] Shards
    {
        get
        {
            Repository.Require(_shards.Length > 0, "clickhouse-server is not installed; .ci/steps/12-clickhouse installs it.");
            return _shards;
        }
    }

    public async ValueTask InitializeAsync()
    {
        if (!File.Exists(Shard.Program))
        {
            return;
        }

        int[] ports = FreePorts(3);
        string first = $"<replica><host>127.0.0.1</host><port>{ports[1]}</port></replica>", second =
            $"<replica><host>127.0.0.2</host><port>{ports[2]}</port></replica>";
        string clusters =
            $"<{Name}><shard>{first}</shard><shard>{second}</shard></{Name}><{Replicated}>"
            + $"<shard><internal_replication>true</internal_replication>{first}{second}</shard></{Replicated}>";
        _shards = [new("127.0.0.1", ports[0], ports[1], clusters), new("127.0.0.2", ports[0], ports[2], clusters)];
        Array.ForEach(_shards, shard => shard.Start());
        await Task.WhenAll(_shards.Select(shard => shard.WaitUntilUpAsync()));
    }

    public ClickHouseOptions NewTable() => new() { Url = Url, Table = Sql.NewName(), Cluster = Name };

    /// <summary>The rows that each shard holds of a table, counting one that was sent twice once.</summary>
    public async Task<long[]> RowsByShardAsync(string table) =>
        await Task.WhenAll(Shards.Select(shard => Sql.CountAsync(shard.Url, $"{table}_local FINAL")));

    public ValueTask DisposeAsync()
    {
        Array.ForEach(_shards, shard => shard.Dispose());
        return default;
    }

    // Below the range that the system hands out to connections, so that a killed shard finds its ports free again.
    private static int[] FreePorts(int count) =>
        [.. Enumerable.Range(0, 1000).Select(_ => Random.Shared.Next(20_000, 30_000)).Distinct().Where(IsFree).Take(count)];

    private static bool IsFree(int port)
    {
        try
        {
            using var listener = new TcpListener(IPAddress.Loopback, port);
            listener.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
