using System.Text;
using JsonEngine.Storage;

namespace JsonEngine.Tests.Storage;

public sealed class ChannelTailTests : IDisposable
{
    private readonly TempDirectory _temp = new();
    private ChannelPosition _position = ChannelPosition.Start;

    private string Active => _temp.PathOf("events.jsonl");

    public void Dispose() => _temp.Dispose();

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(3, true)]
    [InlineData(4, true)]
    public void Every_line_is_read_once_through_rolls_compression_retention_and_restarts(int seed, bool allLinesEqual)
    {
        var random = new Random(seed);
        var appender = new LineAppender(Active) { Rolling = new() { MaxBytes = 5000 } };
        var checkpoint = new ChannelCheckpoint(Active, "test");
        checkpoint.Save(ChannelPosition.Start);
        List<string> written = [];
        var read = new StringBuilder();
        for (int step = 0; step < 100; step++)
        {
            switch (random.Next(5))
            {
                case 0 or 1:
                    string[] batch = [.. Enumerable.Range(written.Count, random.Next(1, 12)).Select(LineFor)];
                    appender.Append(Encoding.UTF8.GetBytes(string.Concat(batch)));
                    written.AddRange(batch);
                    break;
                case 2:
                    new Housekeeping(Active, (FileCompression)random.Next(3), new() { MaxBytes = 1 }, null).Run(DateTimeOffset.UtcNow);
                    break;
                default:
                    ReadSome(random.Next(8));
                    break;
            }
        }

        ReadSome(int.MaxValue);
        Assert.Equal(string.Concat(written), read.ToString());

        string LineFor(int number) =>
            allLinesEqual ? $"[\"{new string('x', 400)}\"]\n" : $"[{number},\"{new string('x', random.Next(900))}\"]\n";

        void ReadSome(int reads)
        {
            using var tail = ChannelTail.Open(Active, checkpoint.Load());
            for (; reads > 0 && tail.Read(random.Next(1, 4000)) is { } lines; reads--)
            {
                read.Append(Encoding.UTF8.GetString(lines.Bytes.Span));
            }

            Assert.False(tail.Restarted);
            checkpoint.Save(tail.Position);
        }
    }

    [Fact]
    public void Half_a_line_waits_and_a_whole_record_needs_no_line_feed()
    {
        File.AppendAllText(Active, "[1]\n[2");
        Assert.Equal(["[1]"], ReadNew());
        File.AppendAllText(Active, "]");
        Assert.Equal(["[2]"], ReadNew());
        AtomicFile.AppendLines(Active, "[3]");

        using var tail = ChannelTail.Open(Active, _position);
        NewLines lines = tail.Read()!.Value;
        Assert.Equal(("\n[3]\n", 2), (Encoding.UTF8.GetString(lines.Bytes.Span), lines.FirstLine));
    }

    [Theory]
    [InlineData("")]
    [InlineData("[3]\n")]
    [InlineData("[3]\n[4]\n")]
    [InlineData("[1]\n[3]\n[4]\n")]
    public void A_truncated_or_replaced_file_is_read_from_its_start(string replacement)
    {
        File.WriteAllText(Active, "[1]\n[2]\n");
        ReadNew();
        File.WriteAllText(Active, replacement);

        using (var tail = ChannelTail.Open(Active, _position))
        {
            Assert.True(tail.Restarted);
        }

        Assert.Equal(replacement.Split('\n')[..^1], ReadNew());
        Assert.Empty(ReadNew());
    }

    [Fact]
    public void A_line_over_the_limit_is_reported_and_costs_no_other()
    {
        using (FileStream file = File.Create(Active))
        {
            file.Write("[1]\n"u8);
            file.Position += LineLimits.MaxBytes + 10;
            file.Write("\n[3]\n"u8);
        }

        using var tail = ChannelTail.Open(Active, _position);
        NewLines?[] reads = [tail.Read(), tail.Read(), tail.Read(), tail.Read()];
        Assert.Equal([(1, false), (2, true), (3, false), (null, null)], reads.Select(lines => (lines?.FirstLine, lines?.IsTooLong)));
    }

    [Fact]
    public void Reading_creates_nothing()
    {
        Assert.Empty(ReadNew());
        Assert.Empty(ChannelFiles.List(_temp.Path, "events.jsonl"));
        Assert.Empty(Directory.GetFileSystemEntries(_temp.Path));
    }

    [Fact]
    public void A_channel_lists_its_own_files_once_each_and_in_order()
    {
        string[] own = ["events.20260101T000000000Z-ffff.jsonl.zst", "events.20260102T000000000Z-0000.jsonl", "events.jsonl"];
        string[] others = [own[1] + ".gz", "events.jsonl.torn", "events.old.jsonl", "events2.20260101T000000000Z-0000.jsonl"];
        Array.ForEach([.. others, .. own], name => _temp.Write(name, ""));

        Assert.Equal(own, ChannelFiles.List(_temp.Path, "events.jsonl").Select(Path.GetFileName));
    }

    [Theory]
    [InlineData("log")]
    [InlineData("my.app.ndjson")]
    public void Any_file_name_rolls(string name)
    {
        new LineAppender(_temp.PathOf(name)) { Rolling = new() { MaxBytes = 4 } }.Append("[1]\n[2]\n[3]\n"u8);
        new Housekeeping(_temp.PathOf(name), FileCompression.Gzip, new(), null).Run(DateTimeOffset.UtcNow);

        Assert.Equal(["[1]", "[2]", "[3]"], Stored.Lines(_temp.Path, name));
    }

    [Fact]
    public void A_checkpoint_of_a_later_version_is_refused()
    {
        var checkpoint = new ChannelCheckpoint(Active, "test");
        AtomicFile.Replace(checkpoint.FilePath, """{"version":2}"""u8);

        Assert.Contains("format version 2", Assert.Throws<JsonEngineException>(checkpoint.Load).Message);
    }

    private string[] ReadNew() => Stored.NewLines(Active, ref _position);
}
