using System.Net;
using System.Net.Sockets;
using System.Text;
using JsonEngine.Dashboard;
using JsonEngine.Dashboard.Data;
using JsonEngine.Dashboard.Web;
using JsonEngine.Tracing;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using static System.Net.HttpStatusCode;

namespace JsonEngine.Cli.Tests;

public sealed class DashboardAccessTests : IDisposable
{
    private const string Score = """{"callId":"c","name":"rating","value":1}""";

    private static readonly (string, string) FromThePage = ("X-JsonEngine-Dashboard", "1");

    private readonly TempDirectory _temp = new();

    private string Data => _temp.PathOf("data");

    public void Dispose() => _temp.Dispose();

    [Theory]
    [InlineData("Production", "none", Forbidden, Forbidden)]
    [InlineData("Staging", "anonymous", Forbidden, Forbidden)]
    [InlineData("Production", "policy", Redirect, OK)]
    [InlineData("Production", "fallback", Redirect, OK)]
    [InlineData("Development", "policy", Redirect, OK)]
    [InlineData("Development", "none", OK, OK)]
    public async Task The_hosts_policy_decides_and_without_one_only_development_is_open(
        string environment, string rule, HttpStatusCode stranger, HttpStatusCode staff)
    {
        var policy = new AuthorizationPolicyBuilder()
            .RequireAssertion(context => ((HttpContext)context.Resource!).Request.Headers.ContainsKey("Staff"))
            .Build();
        await using var app = await Hosted.StartAsync(
            Data,
            environment: environment,
            services: services => services
                .AddAuthorization(options => options.FallbackPolicy = rule == "fallback" ? policy : null)
                .AddAuthentication()
                .AddCookie()
                .Services.AddDataProtection().PersistKeysToFileSystem(new DirectoryInfo(_temp.PathOf("keys"))),
            conventions: dashboard => _ = rule switch
            {
                "policy" => dashboard.RequireAuthorization(policy),
                "anonymous" => dashboard.RequireAuthorization(policy).AllowAnonymous(),
                _ => dashboard,
            });
        foreach (string path in new[] { "", "calls", "api/status", "api/calls", "api/csv" })
        {
            Assert.Equal((stranger, staff), ((await app.GetAsync(path)).Status, (await app.GetAsync(path, ("Staff", "1"))).Status));
        }

        Assert.Equal(stranger == OK ? NoContent : stranger, (await app.SendAsync("api/scores", Score, FromThePage)).Status);
    }

    [Fact]
    public async Task Another_site_can_neither_read_nor_write()
    {
        await using var app = await Hosted.StartAsync(Data);
        (string, string)[] marks =
            [("Origin", "http://other.test"), ("Origin", "null"), ("Sec-Fetch-Site", "same-site"),
                ("Host", "other.test"), ("X-Forwarded-For", "192.0.2.1")];
        foreach (var mark in marks)
        {
            Assert.Equal(Forbidden, (await app.GetAsync("api/calls", mark)).Status);
            Assert.Equal(Forbidden, (await app.SendAsync("api/scores", Score, mark, FromThePage)).Status);
        }

        Assert.Equal(Forbidden, (await app.SendAsync("api/scores", Score)).Status);
        foreach (string wrong in new[] { "{", "null", Score.Replace("1", "7", StringComparison.Ordinal), """{"name":"n","value":1}""" })
        {
            Assert.Equal(BadRequest, (await app.SendAsync("api/scores", wrong, FromThePage)).Status);
        }

        Assert.Empty(ScoreBook.Load(Data).Scores);
        string own = new Uri(app.Address).GetLeftPart(UriPartial.Authority);
        Assert.Equal(NoContent, (await app.SendAsync("api/scores", Score, FromThePage, ("Origin", own))).Status);
        Assert.Single(ScoreBook.Load(Data).Scores);

        using var page = await app.Client.GetAsync("overview");
        string policy = page.Headers.GetValues("Content-Security-Policy").Single();
        Assert.Matches("^default-src 'none'; script-src 'sha256-[^ ]+'; style-src 'sha256-[^ ]+';.*frame-ancestors 'none'", policy);
    }

    [Fact]
    public async Task Writes_can_be_turned_off()
    {
        await using var app = await Hosted.StartAsync(Data, options => options.ReadOnly = true);
        Assert.Equal(Forbidden, (await app.SendAsync("api/scores", Score, FromThePage)).Status);
        Assert.False((await app.AskAsync("status")).GetProperty("canWrite").GetBoolean());
    }

    [Fact]
    public async Task No_request_names_a_file_and_a_senseless_one_is_told_why()
    {
        string outside = _temp.Write("outside.jsonl", "{\"note\":\"private\"}\n");
        _temp.Write("data/own.jsonl", "{\"note\":\"public\"}\n");
        await using var app = await Hosted.StartAsync(Data);
        Assert.Contains("public", (await app.GetAsync("api/csv?channel=own")).Body, StringComparison.Ordinal);
        foreach (string name in new[] { "../outside", "../outside.jsonl", outside, outside[..^6], "*", "." })
        {
            var (status, body) = await app.GetAsync($"api/explore?channel={Uri.EscapeDataString(name)}");
            Assert.Equal((BadRequest, true), (status, body.StartsWith("There is no channel", StringComparison.Ordinal)));
        }

        string[] senseless =
        [
            "overview?range=soon", "overview?by=colour", "overview?from=2026-02-01&to=2026-01-01",
            "overview?from=yesterday", "calls?page=0",
            "calls?page=1e99", "calls?min=NaN", "calls?sort=x", "calls?where=(", "calls?where=engine_id",
            "call", "trace", "explore?having=1",
        ];
        foreach (string question in senseless)
        {
            Assert.Equal((question, BadRequest), (question, (await app.GetAsync($"api/{question}")).Status));
        }

        await app.AskAsync("overview?tz=../outside.jsonl&from=0001-01-01&to=9999-12-31");
    }

    [Fact]
    public async Task Queries_take_turns_and_stop_with_their_request_or_their_time()
    {
        _ = new MadeUpCalls(Data);
        var clock = new ManualTimers();
        using var services = new ServiceCollection().AddSingleton<TimeProvider>(clock).BuildServiceProvider();
        var turns = new QueryTurns(new Site(new DashboardOptions { MaxConcurrentQueries = 1 }, new DataDirectory(Data, null))
        {
            Admit = _ => Task.CompletedTask,
            RunningCollector = () => null,
        });
        using var viewer = new CancellationTokenSource();
        TaskCompletionSource firstRuns = new(), secondRuns = new();
        Task Ask(TaskCompletionSource runs, CancellationToken aborted) =>
            turns.RunAsync(new DefaultHttpContext { RequestServices = services, RequestAborted = aborted }, request =>
            {
                ThreadPool.QueueUserWorkItem(_ => runs.SetResult());
                request.Cancellation.WaitHandle.WaitOne();
                _ = request.Data.Calls.Sum(e => e.Metrics.LatencyMs);
            });

        Task first = Ask(firstRuns, viewer.Token), second = Ask(secondRuns, default), third = Ask(new(), default);
        await firstRuns.Task;
        clock.Expire[2]();
        Assert.Contains("stopped after 30 s", (await Assert.ThrowsAsync<RequestException>(() => third)).Message, StringComparison.Ordinal);
        Assert.False(secondRuns.Task.IsCompleted);
        await viewer.CancelAsync();
        await Assert.ThrowsAsync<RequestException>(() => first);
        await secondRuns.Task;
        clock.Expire[1]();
        Assert.Equal(503, (await Assert.ThrowsAsync<RequestException>(() => second)).Status);
    }

    [Fact]
    public async Task Serve_wants_its_token_and_its_own_name_but_takes_traces_without_the_token()
    {
        using var served = new Served(Data);
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = new Uri(served.Address, "/") };
        async Task<HttpStatusCode> StatusOf(string path, string? host = null, string? json = null)
        {
            using var request = new HttpRequestMessage(json is null ? HttpMethod.Get : HttpMethod.Post, path) { Headers = { Host = host } };
            request.Content = json is null ? null : new StringContent(json, Encoding.UTF8, "application/json");
            using var response = await client.SendAsync(request);
            return response.StatusCode;
        }

        Assert.All(
            [await StatusOf(""), await StatusOf("api/calls"), await StatusOf("?token=wrong")],
            status => Assert.Equal(Unauthorized, status));
        Assert.Equal(Forbidden, await StatusOf(served.Address.Query, host: "other.test"));
        Assert.False(Directory.Exists(Data));
        Assert.Equal(OK, await StatusOf("v1/traces", json: """
            {"resourceSpans":[{"scopeSpans":[{"spans":[{"traceId":"5b8efff798038103d269b633813fc60c","spanId":"eee19b7ec3c1b174",
              "name":"my step","startTimeUnixNano":"1700000000000000000","endTimeUnixNano":"1700000001000000000"}]}]}]}
            """));

        Assert.Equal(OK, await StatusOf(served.Address.Query));
        Assert.Contains("\"name\":\"my step\"", await client.GetStringAsync("api/traces"), StringComparison.Ordinal);
    }

    [Fact]
    public void Serve_says_which_port_is_taken()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        int port = ((IPEndPoint)taken.LocalEndpoint).Port;
        var result = Tool.Run("serve", _temp.Path, "--port", $"{port}", "--grpc-port", "0");
        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.StartsWith($"error: Port {port} is in use.", result.Error, StringComparison.Ordinal);
    }

    private sealed class ManualTimers : TimeProvider
    {
        public List<Action> Expire { get; } = [];

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            Expire.Add(() => callback(state));
            return base.CreateTimer(callback, state, Timeout.InfiniteTimeSpan, period);
        }
    }
}
