using System.Diagnostics;

namespace JsonEngine.ClickHouse.Tests;

/// <summary>A process of Debian's clickhouse-server, with its own configuration and directory.</summary>
internal sealed class Shard(string host, int httpPort, int tcpPort, string clusters) : IDisposable
{
    public const string Program = "/usr/sbin/clickhouse-server";
    public const string User = "shipper";
    public const string Password = "s3cret:pass/wörd";

    private readonly TempDirectory _directory = new();
    private Process? _process;

    public string Url { get; } = $"http://{host}:{httpPort}";

    public void Start()
    {
        static string Login(string name, string password, string profile) =>
            $"<{name}><password>{password}</password><networks><ip>127.0.0.0/8</ip></networks><profile>{profile}</profile><quota>default</quota></{name}>";

        string configuration = _directory.Write("config.xml", $"""
            <yandex>
              <logger><level>warning</level><log>{_directory.PathOf("log")}</log></logger>
              <listen_host>{host}</listen_host><http_port>{httpPort}</http_port><tcp_port>{tcpPort}</tcp_port>
              <path>{_directory.PathOf("data")}/</path><mark_cache_size>100000000</mark_cache_size>
              <remote_servers>{clusters}</remote_servers>
              <users_config>config.xml</users_config><default_profile>default</default_profile>
              <profiles>
                <default><connect_timeout_with_failover_ms>5000</connect_timeout_with_failover_ms></default>
                <careless><profile>default</profile><skip_unavailable_shards>1</skip_unavailable_shards></careless>
                <unmerged><profile>default</profile><distributed_group_by_no_merge>1</distributed_group_by_no_merge></unmerged>
                <stuck><profile>unmerged</profile><readonly>1</readonly></stuck>
                <reader><profile>default</profile><readonly>1</readonly></reader>
              </profiles>
              <quotas><default/></quotas>
              <users>
                {Login("default", "", "default")}{Login(User, Password, "default")}{Login("careless", "", "careless")}{Login("reader", "", "reader")}
                {Login("unmerged", "", "unmerged")}{Login("stuck", "", "stuck")}
              </users>
            </yandex>
            """);

        // The shell kills the server when standard input closes, so it does not outlive a test run that is itself killed.
        _process = Process.Start(new ProcessStartInfo(
            "/bin/sh", ["-c", "\"$0\" --config-file=\"$1\" >\"$1.out\" 2>&1 & read -r _; kill -9 $!; wait", Program, configuration])
        {
            RedirectStandardInput = true,
            RedirectStandardError = true,
        });
    }

    public Task WaitUntilUpAsync() => Wait.UntilAsync(async () => await Sql.TryRunAsync(Url, "SELECT 1") == "1", $"{Url} to start");

    /// <summary>With SIGKILL.</summary>
    public void Kill()
    {
        _process?.StandardInput.Close();
        _process?.WaitForExit();
        _process?.Dispose();
        _process = null;
    }

    public void Dispose()
    {
        Kill();
        _directory.Dispose();
    }
}
