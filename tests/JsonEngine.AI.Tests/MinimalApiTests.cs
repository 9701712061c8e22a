using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace JsonEngine.AI.Tests;

public sealed class MinimalApiTests : IDisposable
{
    private const int SigTerm = 15;

    private readonly TempDirectory _data = new();
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly Process _app;

    public MinimalApiTests()
    {
        string output = Path.GetRelativePath(Repository.PathOf("tests/JsonEngine.AI.Tests"), AppContext.BaseDirectory);

        // With buffers that never fill or expire, only the drain at shutdown can write the events.
        string[] arguments =
        [
            "MinimalApi.dll", "--urls=http://127.0.0.1:0", $"--json_engine:output:base_path={_data.Path}",
            "--json_engine:output:channels:events:buffer_size=100000", "--json_engine:output:channels:events:auto_flush_seconds=600",
        ];
        _app = Process.Start(new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", arguments)
        {
            WorkingDirectory = Path.Combine(Repository.PathOf("samples/MinimalApi"), output),
            RedirectStandardOutput = true,
        })!;
    }

    public void Dispose()
    {
        _app.Kill();
        _app.WaitForExit();
        _app.Dispose();
        _http.Dispose();
        _data.Dispose();
    }

    [Fact(Timeout = 120_000)]
    public async Task Sigterm_under_load_loses_no_event()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");
        _http.BaseAddress = await AddressAsync();
        Assert.Equal("Healthy", await _http.GetStringAsync("/health"));
        Assert.Equal("[]", await _http.GetStringAsync("/stats"));
        ConcurrentBag<string> answered = [];
        int count = 0;

        await Task.WhenAll(Enumerable.Range(0, 32).Select(async user =>
        {
            for (int i = 0; i < 1000 && await AskAsync(user % 2 == 0 ? "/chat" : "/chat/stream") is { } traceId; i++)
            {
                answered.Add(traceId);
                Assert.Equal(0, Interlocked.Increment(ref count) == 300 ? Kill(_app.Id, SigTerm) : 0);
            }
        }));
        await _app.WaitForExitAsync(TestContext.Current.CancellationToken);

        Assert.Equal(0, _app.ExitCode);
        Assert.InRange(answered.Count, 300, 31_000);
        Assert.Equal(
            answered.Order(),
            File.ReadLines(_data.PathOf("events.jsonl")).Select(line => JsonElement.Parse(line))
                .Where(call => call.Show("status") == "ok").Select(call => call.Show("trace_id")).Order());
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int process, int signal);

    private async Task<Uri> AddressAsync()
    {
        while (await _app.StandardOutput.ReadLineAsync() is { } line)
        {
            if (line.Split("listening on: ") is [_, var address])
            {
                _ = _app.StandardOutput.ReadToEndAsync();
                return new Uri(address);
            }
        }

        throw new InvalidOperationException("The sample ended before it listened.");
    }

    /// <summary>Returns the request's trace id, or null once the server has stopped taking requests.</summary>
    private async Task<string?> AskAsync(string path)
    {
        string traceId = ActivityTraceId.CreateRandom().ToHexString();
        using var request = new HttpRequestMessage(HttpMethod.Post, path)
        {
            Content = new StringContent("""{"prompt":"Hello there"}""", Encoding.UTF8, "application/json"),
            Headers = { { "traceparent", $"00-{traceId}-{ActivitySpanId.CreateRandom()}-01" } },
        };
        try
        {
            using var response = await _http.SendAsync(request);
            Assert.Contains("there", await response.Content.ReadAsStringAsync());
            return traceId;
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }
}
