using System.Diagnostics;

namespace JsonEngine.ClickHouse.Tests;

/// <summary>What a proxy or load balancer before the server may answer.</summary>
public sealed class ProxyTests(Cluster cluster, CurrentServer current) : OnBothReleases(cluster, current)
{
    private readonly Cluster _cluster = cluster;

    [Fact]
    public async Task Batches_shrink_until_they_pass()
    {
        await using var relay = await Limited(bytes: 3000);
        var options = new ClickHouseOptions { Url = relay.Url, Table = Sql.NewName() };
        List<string> warnings = [];
        var shipper = Calls.Shipper(
            Files.Write("events.jsonl", Calls.Lines(0, 400)), options, new() { Reading = new() { OnWarning = warnings.Add } });
        using var stop = new CancellationTokenSource();
        var following = shipper.FollowAsync(stop.Token);
        await Wait.UntilAsync(() => Task.FromResult(shipper.Total.Rows == 400 || following.IsCompleted), "all rows");
        await stop.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => following);
        Calls.AssertExactly(400, options);
        Assert.Contains(warnings, warning => warning.Contains("413", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_line_that_is_too_large_alone_is_named_and_kept()
    {
        await using var relay = await Limited(bytes: 3000);
        string noise = Convert.ToHexString(new Random(1).GetItems<byte>([.. Enumerable.Range(0, 256).Select(value => (byte)value)], 4000));
        string file = Files.Write("events.jsonl", Calls.Lines(0, 2) + Calls.Line(2).Replace("ping", noise, StringComparison.Ordinal));
        var options = new ClickHouseOptions { Url = relay.Url, Table = Sql.NewName() };

        var error = await Assert.ThrowsAsync<ClickHouseException>(() => Calls.Shipper(file, options).ShipAsync());
        Assert.StartsWith($"Line 3 of {file}", error.Message, StringComparison.Ordinal);
        options.Url = _cluster.Url;
        await Calls.Shipper(file, options).ShipAsync();
        Calls.AssertExactly(3, options);
    }

    [Theory]
    [InlineData(503, "Code: 164, e.displayText() = read-only for now")]
    [InlineData(429, "slow down")]
    public async Task A_shipper_and_a_query_come_back_when_they_are_told(int status, string text)
    {
        var (refusals, since, early) = (new HashSet<bool>(), new Stopwatch(), false);
        await using var relay = await Relay.StartAsync(_cluster.Url, async passage =>
        {
            early |= since.IsRunning && since.ElapsedMilliseconds < 900;
            if ((passage.IsInsert || passage.Text.Contains("FINAL", StringComparison.Ordinal)) && refusals.Add(passage.IsInsert))
            {
                passage.Context.Response.Headers.RetryAfter = status == 503 ? "1" : "Sun, 06 Nov 1994 08:49:37 GMT";
                (status == 503 ? since : new()).Restart();
                await passage.AnswerAsync((status, System.Text.Encoding.UTF8.GetBytes(text)));
                return;
            }

            await passage.PassAsync();
        });
        var options = new ClickHouseOptions { Url = relay.Url, Table = Sql.NewName() };

        await Calls.Shipper(Files.Write("events.jsonl", Calls.Lines(0, 3)), options, new()).ShipAsync();
        Calls.AssertExactly(3, options);
        Assert.Equal((2, false), (refusals.Count, early));
    }

    [Theory]
    [InlineData(307)]
    [InlineData(308)]
    public async Task A_redirect_is_followed_with_the_body(int status)
    {
        await using var relay = await Redirecting(status, _cluster.Url);
        var options = new ClickHouseOptions { Url = relay.Url, Table = Sql.NewName() };
        await Calls.Shipper(Files.Write("events.jsonl", Calls.Lines(0, 5)), options).ShipAsync();
        Calls.AssertExactly(5, options);
    }

    [Theory]
    [InlineData(302, false, null)]
    [InlineData(308, true, null)]
    [InlineData(308, false, Shard.Password)]
    public async Task A_redirect_that_is_not_safe_to_follow_is_named(int status, bool loops, string? password)
    {
        await using var relay = await Redirecting(status, loops ? "/again" : _cluster.Url);
        var options = new ClickHouseOptions { Url = relay.Url, Table = Sql.NewName(), Password = password };
        var error = await Assert.ThrowsAsync<ClickHouseException>(() => Calls.Shipper(Files.Path, options, new()).FollowAsync(default));
        Assert.Contains($"redirects to {(loops ? relay.Url : _cluster.Url)}", error.Message, StringComparison.Ordinal);
    }

    private Task<Relay> Limited(int bytes) => Relay.StartAsync(_cluster.Url, passage =>
        passage.IsInsert && passage.Body.Length > bytes ? passage.AnswerAsync((413, "too large"u8.ToArray())) : passage.PassAsync());

    private Task<Relay> Redirecting(int status, string location) => Relay.StartAsync(_cluster.Url, passage =>
    {
        passage.Context.Response.Headers.Location = location;
        return passage.AnswerAsync((status, []));
    });
}
