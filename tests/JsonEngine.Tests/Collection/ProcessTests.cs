using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json;
using JsonEngine.Storage;
using JsonEngine.Tests.Storage;

namespace JsonEngine.Tests.Collection;

/// <summary>The guarantees that only real processes can show.</summary>
public sealed class ProcessTests : IDisposable
{
    private const string Channel = "llm_log.jsonl";

    private readonly TempDirectory _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task A_hundred_kills_lose_no_acknowledged_event_and_show_no_reader_a_broken_line()
    {
        var acknowledged = new ConcurrentDictionary<string, int>();
        using var killed = new SemaphoreSlim(0);
        Task kills = Parallel.ForAsync(0, 100, new ParallelOptions { MaxDegreeOfParallelism = 3 }, async (run, _) =>
        {
            using var child = new ChildProcess(["write", _temp.Path, $"w{run}", "1000000"]);

            // The child runs on while its line is on the way, so the kill meets it anywhere.
            string first = await child.ReadLineAsync(skip: run % 5);
            child.Kill();
            killed.Release();
            acknowledged[$"w{run}"] = int.Parse((await child.WaitAsync()).Lines.LastOrDefault(first), CultureInfo.InvariantCulture);
        });

        ChannelPosition position = ChannelPosition.Start;
        List<(string Writer, int Number)> followed = [];
        for (bool isOver = false; !isOver; await Task.WhenAny(killed.WaitAsync(), kills))
        {
            isOver = kills.IsCompleted;
            followed.AddRange(Stored.NewLines(_temp.PathOf(Channel), ref position).Select(Parse));
        }

        await kills;
        AtomicFile.AppendLines(_temp.PathOf(Channel));
        Assert.Equal(followed, Stored.Lines(_temp.Path, Channel).Select(Parse));
        ILookup<string, int> stored = followed.ToLookup(line => line.Writer, line => line.Number);
        Assert.Equal(100, acknowledged.Count);
        Assert.All(acknowledged, writer =>
        {
            Assert.InRange(stored[writer.Key].Count(), writer.Value, int.MaxValue);
            Assert.Equal(Enumerable.Range(0, stored[writer.Key].Count()), stored[writer.Key]);
        });
    }

    [Fact]
    public async Task Four_writers_store_every_numbered_event_once()
    {
        string[] writers = ["a", "b", "c", "d"];
        await Task.WhenAll(writers.Select(async writer =>
        {
            // Two of them have .NET's own file locking switched off.
            using var child =
                new ChildProcess(["write", _temp.Path, writer, "2500"], ("DOTNET_SYSTEM_IO_DISABLEFILELOCKING", $"{writer is "a" or "b"}"));
            (int exitCode, _, string errors) = await child.WaitAsync();
            Assert.Equal((0, ""), (exitCode, errors));
        }));

        ILookup<string, int> stored = Stored.Lines(_temp.Path, Channel).Select(Parse).ToLookup(line => line.Writer, line => line.Number);
        Assert.All(writers, writer => Assert.Equal(Enumerable.Range(0, 2500), stored[writer]));
    }

    [Theory]
    [InlineData("return", 10)]
    [InlineData("exit", 10)]
    [InlineData("exception", 10)]
    [InlineData("collecting-on-exit", 11)]
    public async Task Buffers_are_flushed_when_the_process_ends(string ending, int events)
    {
        using var child = new ChildProcess(["end-by", _temp.Path, ending]);
        await child.WaitAsync();
        Assert.Equal(events, Stored.Lines(_temp.Path, Channel).Length);
    }

    [Theory]
    [InlineData("signal", 143, 10)]
    [InlineData("hosted-signal", 0, 11)]
    public async Task SIGTERM_flushes_and_leaves_the_shutdown_to_the_host(string ending, int exitCode, int events)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows cannot send SIGTERM.");
        using var child = new ChildProcess(["end-by", _temp.Path, ending]);
        await child.ReadLineAsync();
        child.Terminate();

        Assert.Equal(exitCode, (await child.WaitAsync()).ExitCode);
        Assert.Equal(events, Stored.Lines(_temp.Path, Channel).Length);
    }

    private static (string Writer, int Number) Parse(string line)
    {
        using var json = JsonDocument.Parse(line);
        return (json.RootElement.GetProperty("session_id").GetString()!, json.RootElement.GetProperty("tokens_input").GetInt32());
    }
}
