using System.Diagnostics;

namespace JsonEngine.ClickHouse.Tests;

/// <summary>A current ClickHouse: the one in the npm package chdb, behind chdb/server.cjs.</summary>
public sealed class CurrentServer : IAsyncLifetime
{
    private static readonly string Home = Repository.PathOf("tests/JsonEngine.ClickHouse.Tests/chdb");

    private readonly TempDirectory _directory = new();
    private Process? _process;
    private string? _port;

    public string Url
    {
        get
        {
            Repository.Require(_port is not null, "chdb is not installed; .ci/steps/12-clickhouse installs it.");
            return $"http://127.0.0.1:{_port}";
        }
    }

    public async ValueTask InitializeAsync() => await RestartAsync();

    /// <summary>Starts on the same data, with a user who has only these grants or, given none, all.</summary>
    public async Task RestartAsync(params string[] grants)
    {
        Stop();
        if (Directory.Exists(Path.Combine(Home, "node_modules/chdb")))
        {
            _process = Process.Start(new ProcessStartInfo("node", [Path.Combine(Home, "server.cjs"), _directory.Path, .. grants])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            })!;
            _port = await _process.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException("chdb did not start.");
        }
    }

    public ClickHouseOptions NewTable() => new() { Url = Url, Table = Sql.NewName(), Cluster = "solo" };

    public ValueTask DisposeAsync()
    {
        Stop();
        _directory.Dispose();
        return default;
    }

    private void Stop()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
    }
}
