using System.Text;
using JsonEngine.Storage;

namespace JsonEngine.Tests.Storage;

public sealed class AtomicFileTests : IDisposable
{
    private readonly TempDirectory _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task Writers_that_start_together_in_a_new_directory_all_succeed()
    {
        const int Writers = 4, Directories = 60;
        using var together = new Barrier(Writers);
        void Write()
        {
            try
            {
                for (int directory = 0; directory < Directories; directory++)
                {
                    together.SignalAndWait();
                    AtomicFile.AppendLines(_temp.PathOf($"{directory}/notes.jsonl"), "{}");
                }
            }
            finally
            {
                together.RemoveParticipant();
            }
        }

        await Task.WhenAll(Enumerable.Range(0, Writers).Select(_ => Task.Factory.StartNew(Write, TaskCreationOptions.LongRunning)));

        Assert.All(
            Enumerable.Range(0, Directories),
            directory => Assert.Equal(Writers, File.ReadAllLines(_temp.PathOf($"{directory}/notes.jsonl")).Length));
    }

    [Fact]
    public async Task Replace_creates_and_replaces_and_leaves_no_other_file()
    {
        string path = _temp.PathOf("a/b/file.txt");
        AtomicFile.Replace(path, "one"u8);
        AtomicFile.Replace(path, stream =>
        {
            using var closesTheStream = new StreamWriter(stream);
            closesTheStream.Write(File.ReadAllText(path) + " two");
        });
        await AtomicFile.ReplaceAsync(path, (stream, token) => stream.WriteAsync(File.ReadAllBytes(path).AsMemory(4), token).AsTask());

        Assert.Equal("two", File.ReadAllText(path));
        Assert.Equal([Path.GetFullPath(path)], Directory.GetFileSystemEntries(Path.GetDirectoryName(path)!));
    }

    [Fact]
    public void A_failed_replace_keeps_the_old_file()
    {
        string path = _temp.Write("file.txt", "old");
        Assert.Throws<TimeoutException>(() => AtomicFile.Replace(path, stream =>
        {
            stream.Write(new byte[200_000]);
            throw new TimeoutException();
        }));

        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFileSystemEntries(_temp.Path));
    }

    [Fact]
    public void The_file_is_synced_before_it_gets_its_name_and_the_directory_after()
    {
        string path = _temp.Write("file.txt", "old");
        var disk = new FaultyDisk { Fault = Fault.FailedSync };
        using (var failing = new PendingFile(path, disk))
        {
            Assert.Throws<IOException>(() => failing.Commit(path));
        }

        Assert.Equal("old", File.ReadAllText(path));

        disk.Fault = Fault.None;
        using var file = new PendingFile(path, disk);
        file.Commit(path);
        Assert.Equal(["sync file.txt", "sync directory"], disk.Calls);
    }

    [Fact]
    public void Replace_keeps_permissions_and_links()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "These are Unix permissions.");
        if (!OperatingSystem.IsWindows())
        {
            const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            string target = _temp.Write("target", "old");
            File.SetUnixFileMode(target, Private);
            File.CreateSymbolicLink(_temp.PathOf("link"), target);

            AtomicFile.Replace(_temp.PathOf("link"), "new"u8);

            Assert.Equal("new", File.ReadAllText(target));
            Assert.Equal(Private, File.GetUnixFileMode(target));
        }
    }

    [Fact]
    public void Threads_that_append_lose_and_mix_nothing()
    {
        string path = _temp.PathOf("log.jsonl");
        Parallel.For(0, 100, new ParallelOptions { MaxDegreeOfParallelism = 4 }, n => AtomicFile.AppendLines(path, $"{n}", $"{n}"));

        int[][] pairs = [.. File.ReadLines(path).Select(int.Parse).Chunk(2)];
        Assert.All(pairs, pair => Assert.Equal(pair[0], pair[1]));
        Assert.Equal(Enumerable.Range(0, 100), pairs.Select(pair => pair[0]).Order());
    }

    [Fact]
    public void Only_whole_lines_are_appended()
    {
        string path = _temp.PathOf("log.jsonl");
        Assert.Throws<ArgumentException>(() => AtomicFile.AppendLines(path, "fine", "two\nlines"));
        Assert.Throws<ArgumentException>(() => AtomicFile.AppendLines(path, "{}\n{"u8));
        Assert.False(File.Exists(path));
    }

    [Theory]
    [InlineData("{}\n{\"a\":", "{}\n", "{\"a\":\n")]
    [InlineData("{\"a\":", "", "{\"a\":\n")]
    [InlineData("{}\n\0\0\0", "{}\n", "\0\0\0\n")]
    [InlineData("{}\n{\"a\":1}\0\0", "{}\n", "{\"a\":1}\0\0\n")]
    [InlineData("{}\n{\"a\":1}", "{}\n{\"a\":1}\n", null)]
    [InlineData("\uFEFF{\"a\":1}", "\uFEFF{\"a\":1}\n", null)]
    [InlineData("{}\r{}\r", "{}\r{}\r\n", null)]
    public void A_torn_tail_is_set_aside_and_a_whole_one_kept(string before, string kept, string? setAside)
    {
        string path = _temp.Write("log.jsonl", before);
        AtomicFile.AppendLines(path, "[1]");

        Assert.Equal(kept + "[1]\n", Encoding.UTF8.GetString(File.ReadAllBytes(path)));
        Assert.Equal(setAside, File.Exists(path + ".torn") ? File.ReadAllText(path + ".torn") : null);
    }

    [Fact]
    public void A_long_zero_filled_tail_is_set_aside()
    {
        string path = _temp.Write("log.jsonl", [.. "{}\n"u8, .. new byte[300_000]]);
        AtomicFile.AppendLines(path, "[1]");

        Assert.Equal("{}\n[1]\n", File.ReadAllText(path));
        Assert.Equal(300_001, new FileInfo(path + ".torn").Length);
    }
}
