using System.Text;
using JsonEngine.ClickHouse.Http;
using Microsoft.Extensions.Configuration;

namespace JsonEngine.ClickHouse.Tests;

public sealed class ConnectionTests(Cluster cluster, CurrentServer current) : OnBothReleases(cluster, current)
{
    private readonly Cluster _cluster = cluster;

    [Fact]
    public async Task An_error_after_the_first_rows_is_thrown_with_the_servers_message()
    {
        var server = new Server(Endpoint.Parse(_cluster.Url, null, null), TimeSpan.FromMinutes(1));
        long rows = 0;
        var error = await Assert.ThrowsAsync<ClickHouseException>(async () =>
        {
            await foreach (var some in server.QueryAsync(
                "SELECT number, throwIf(number = 200000) FROM system.numbers LIMIT 300000", [], default))
            {
                rows += some.Count;
            }
        });

        Assert.True(rows > 0);
        Assert.Equal(395, error.Code);
    }

    [Theory]
    [InlineData("", null)]
    [InlineData("\n\t],\n\t\"rows\": 1\n}\nCode: 241. DB::Exception: Memory limit exceeded\n", 241)]
    [InlineData("\n\t],\n\n\t\"rows\": 9\n}\n", null)]
    [InlineData("\n\t],\n\t\"rows\": 1,\n\t\"exception\": \"Code: 241. DB::Exception: Memory limit exceeded\"\n}\n", 241)]
    [InlineData("\r\n__exception__\r\nabcdefgh\r\nCode: 241. DB::Exception: Memory limit exceeded\n48 abcdefgh\r\n__exception__\r\n", 241)]
    [InlineData(",\n\t\t[\"t-Code: 241, e.displayText() = DB::Exception: Memory limit exceeded\n", 241)]
    public async Task A_reply_that_ends_badly_is_never_a_result(string ending, int? code)
    {
        var options = new ClickHouseOptions { Url = _cluster.Url, Table = Sql.NewName() };
        await Calls.Shipper(Files.Write("events.jsonl", Calls.Lines(0, 3)), options).ShipAsync();
        await using var relay = await Relay.StartAsync(_cluster.Url, async passage =>
        {
            var (status, body) = await passage.SendAsync();
            string text = Encoding.UTF8.GetString(body);
            await passage.AnswerAsync((status, passage.Text.Contains("FINAL", StringComparison.Ordinal)
                ? Encoding.UTF8.GetBytes(text[..text.IndexOf("[\"t-0\"]", StringComparison.Ordinal)] + "[\"t-0\"]" + ending)
                : body));
        });

        var ids = EngineExecutionStore.From(new ClickHouseTable(relay.Url, options.Table)).Select(e => e.TraceId);
        Assert.Equal(code, Assert.Throws<ClickHouseException>(ids.ToList).Code);
    }

    [Fact]
    public async Task A_silent_server_times_out()
    {
        await using var relay = await Relay.StartAsync(
            _cluster.Url, passage => Task.Delay(Timeout.Infinite, passage.Context.RequestAborted));
        var table = new ClickHouseTable(new() { Url = relay.Url, Table = "t", Timeout = TimeSpan.FromMilliseconds(100) });

        Assert.Contains(
            "too long",
            (await Assert.ThrowsAsync<ClickHouseException>(() => LlmLogStore.From(table).CountAsync())).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public async Task Credentials_come_from_configuration_or_the_URL_and_a_reader_needs_no_other_right()
    {
        string name = Sql.NewName();
        var configuration = new ConfigurationBuilder().AddInMemoryCollection(new Dictionary<string, string?>
        {
            ["ClickHouse:Url"] = _cluster.Url,
            ["ClickHouse:Table"] = name,
            ["ClickHouse:Cluster"] = Cluster.Name,
            ["ClickHouse:User"] = Shard.User,
            ["ClickHouse:Password"] = Shard.Password,
            ["Typo:Pasword"] = Shard.Password,
        }).Build();
        await Calls.Shipper(
            Files.Write("events.jsonl", Calls.Lines(0, 3)),
            ClickHouseOptions.FromConfiguration(configuration.GetSection("ClickHouse"))).ShipAsync();

        string secret = Uri.EscapeDataString(Shard.Password);
        string[] urls =
        [
            _cluster.Url.Replace("//", $"//{Shard.User}:{secret}@", StringComparison.Ordinal),
            $"{_cluster.Url}?user={Shard.User}&password={secret}",
            $"{_cluster.Url}?user=reader",
        ];
        Assert.All(urls, url =>
        {
            Calls.AssertExactly(3, new() { Url = url, Table = name });
            Assert.Equal($"{name} at {_cluster.Url}", new ClickHouseTable(url, name).ToString());
        });
        Assert.StartsWith(
            "Typo.Pasword is not",
            Assert.Throws<JsonEngineException>(() => ClickHouseOptions.FromConfiguration(configuration.GetSection("Typo"))).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public async Task No_error_shows_a_password()
    {
        await using var echo = await Relay.StartAsync(_cluster.Url, passage =>
            passage.AnswerAsync((403, Encoding.UTF8.GetBytes($"Refused hunter2 in {passage.Context.Request.Headers.Authorization}"))));

        foreach (string url in new[] { _cluster.Url, echo.Url })
        {
            var options = new ClickHouseOptions { Url = url.Replace("//", "//shipper:hunter2@", StringComparison.Ordinal), Table = "t" };
            var error = await Assert.ThrowsAsync<ClickHouseException>(() => Calls.Shipper(Files.Path, options, new()).FollowAsync(default));
            Assert.DoesNotMatch($"hunter2|{Convert.ToBase64String("shipper:hunter2"u8)}", error.ToString());
        }
    }

    [Theory]
    [InlineData("shipper:hunter2@localhost:8123")]
    [InlineData("tcp://shipper:hunter2@localhost:9000")]
    [InlineData("http://shipper:123/hunter2@localhost:8123")]
    [InlineData("http://shipper:123#hunter2@localhost:8123")]
    public void A_wrong_URL_is_refused_without_being_quoted(string url) =>
        Assert.DoesNotContain(
            "hunter2", Assert.Throws<ArgumentException>(() => new ClickHouseTable(url, "t")).ToString(), StringComparison.Ordinal);
}
