using System.IO.Compression;
using System.Text;
using JsonEngine.Extending;

namespace JsonEngine.Tests;

public sealed class ExtendingTests
{
    [Fact]
    public async Task A_follower_gets_each_line_once_across_rolls_and_again_after_a_fault()
    {
        using var directory = new TempDirectory();
        var follower = new ChannelFollower(directory.PathOf("events.jsonl"), "test");
        var options = new JsonEngineOptions { Output = { BasePath = directory.Path, Rolling = { MaxBytes = 2000 } } };
        List<string> received = [];
        Assert.Equal(0, await follower.ReadNewAsync(Receive));

        await Collect(0, 40);
        await Assert.ThrowsAsync<IOException>(() => follower.ReadNewAsync((_, _) => throw new IOException()));
        Assert.Equal(40, await follower.ReadNewAsync(Receive));
        await Collect(40, 30);
        Assert.Equal(30, await new ChannelFollower(directory.PathOf("events.jsonl"), "test").ReadNewAsync(Receive));

        Assert.True(Directory.GetFiles(directory.Path, "events*").Length > 1);
        Assert.Equal(Enumerable.Range(0, 70).Select(call => $"t-{call}"), received);
        Assert.Throws<ArgumentException>(() => new ChannelFollower(directory.PathOf("events.jsonl"), "../other"));

        Task Receive(IReadOnlyList<ReadOnlyMemory<byte>> lines, CancellationToken cancellation)
        {
            received.AddRange(lines.Select(line => EngineExecution<string, string>.Parse(line.Span).TraceId));
            return Task.CompletedTask;
        }

        async Task Collect(int first, int count)
        {
            await using var collector = DataCollector.Open(options);
            foreach (int call in Enumerable.Range(first, count))
            {
                collector.Collect(new EngineExecution<string, string>
                {
                    TraceId = $"t-{call}",
                    TaskId = "chat",
                    EngineId = "small",
                    Timestamp = DateTimeOffset.UtcNow,
                    Input = "ping",
                    Output = "pong",
                    Metrics = new() { LatencyMs = 1, Success = true },
                });
                await (call % 10 == 0 ? collector.FlushAsync() : Task.CompletedTask);
            }
        }
    }

    [Fact]
    public void A_source_feeds_typed_and_untyped_stores_and_is_read_again_on_refresh()
    {
        var bucket = new Bucket();
        Assert.Equal(0, LlmLogStore.From(bucket).RowCount);
        bucket.Objects.Add(("a", "{\"model\":\"a\"}"u8.ToArray()));
        var before = LlmLogStore.From(bucket);
        bucket.Objects.Add(("b", Gzip("{\"model\":\"b\"}\n")));

        Assert.Equal(["a"], before.Select(e => e.Model));
        Assert.Equal(["a", "b"], before.Refresh().Select(e => e.Model));
        Assert.Equal(1, LogStore.From(bucket).Query().Filter("model = 'b'").Count());

        bucket.Objects.Add(("bad", "{\"model\":\"c\"}\n{\"model\":5}\n"u8.ToArray()));
        Assert.Equal("bad", Assert.Throws<BadLineException>(before.Refresh).File);
        Assert.All(bucket.Opened, stream => Assert.False(stream.CanRead));
    }

    private static byte[] Gzip(string text)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(text));
        }

        return packed.ToArray();
    }

    private sealed class Bucket : JsonlSource
    {
        public List<(string Name, byte[] Bytes)> Objects { get; } = [];

        public List<Stream> Opened { get; } = [];

        protected override IEnumerable<(string Name, Func<Stream> Open)> GetParts() =>
            Objects.Select(item => (item.Name, new Func<Stream>(() => Open(item.Bytes))));

        private MemoryStream Open(byte[] bytes)
        {
            var stream = new MemoryStream(bytes);
            Opened.Add(stream);
            return stream;
        }
    }
}
