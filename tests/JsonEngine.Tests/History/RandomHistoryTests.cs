using System.Text;
using System.Text.Json;
using JsonEngine.Storage;
using JsonEngine.Tests.Loading;
using JsonEngine.Tests.Storage;
using Microsoft.Win32.SafeHandles;
using static System.FormattableString;

namespace JsonEngine.Tests.History;

/// <summary>Appends, rolls, erasures, kills and damage in a seeded order, held against a list of the lines that should be there.</summary>
public sealed class RandomHistoryTests : HistoryTest
{
    private readonly List<int> _present = [];
    private readonly List<Follower> _followers = [new(), new()];
    private readonly Dictionary<int, long> _offsets = [];
    private int _next;
    private long _bytes;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Scans_equal_a_plain_read_and_followers_neither_repeat_nor_skip(int seed)
    {
        var random = new Random(seed);
        AppendSome(seed == 1 ? 450 : 20);
        for (int step = 0; step < 60; step++)
        {
            switch (random.Next(12))
            {
                case 0 when File.Exists(Active):
                    Roll((FileCompression)random.Next(3), inFrames: random.Next(2) == 0);
                    break;
                case 1 or 2:
                    EraseSome(random);
                    break;
                case 3 when IndexPaths is [_, ..] paths:
                    Damage(paths[random.Next(paths.Length)], random);
                    break;
                case 4 or 5 or 6:
                    Index();
                    break;
                case 7 or 8:
                    Follow(_followers[random.Next(2)], batches: random.Next(1, 12));
                    break;
                default:
                    AppendSome(random.Next(1, 25));
                    break;
            }

            Assert.Equal(_present, StoredIds());
            AssertAnswers(random);
        }

        foreach (var follower in _followers)
        {
            Follow(follower, int.MaxValue);
            Assert.Equal(follower.Seen.Distinct().Order(), follower.Seen);
            Assert.Empty(_present.Except(follower.Seen));
        }
    }

    private static void Damage(string path, Random random)
    {
        byte[] bytes = File.ReadAllBytes(path);
        int place = random.Next(bytes.Length);
        switch (random.Next(4))
        {
            case 0:
                File.Delete(path);
                break;
            case 1 or 2 when bytes.Length > 8:
                // The eighth byte of a part is its version.
                bytes[random.Next(2) == 0 ? 7 : place]++;
                File.WriteAllBytes(path, bytes);
                break;
            default:
                File.WriteAllBytes(path, bytes[..place]);
                break;
        }
    }

    private static int IdOf(string line) => JsonElement.Parse(line).GetProperty("id").GetInt32();

    private List<int> StoredIds() => [.. Stored.Lines(Temp.Path, "sample.jsonl").Select(IdOf)];

    private void AppendSome(int count)
    {
        Append(Lines(_next, count));
        for (; count > 0; count--, _next++)
        {
            _present.Add(_next);
            _offsets[_next] = _bytes;
            _bytes += Encoding.UTF8.GetByteCount(Line(_next)) + 1;
        }
    }

    private void EraseSome(Random random)
    {
        int edge = random.Next(2) == 0 ? _next - random.Next(1, 9) : random.Next(_next), model = random.Next(7);
        (string condition, Predicate<int> matches) = random.Next(3) == 0
            ? (Invariant($"model = 'm{model}'"), (Predicate<int>)(id => id % 7 == model))
            : (Invariant($"id between {edge} and {edge + 12}"), id => id >= edge && id <= edge + 12);
        if (_present.TrueForAll(matches))
        {
            return;
        }

        using var disk = new KilledDisk(Temp.Path, callsToLive: random.Next(2) == 0 ? random.Next(8) : int.MaxValue);
        Assert.Equal(_present.Count(id => matches(id)), Erase(condition, disk).Events);
        bool wasKilled = disk.RestoreIfKilled();

        // A killed erasure has done some of the files. It must have taken nothing else.
        var left = StoredIds().ToHashSet();
        _present.RemoveAll(id => matches(id) && !(wasKilled && left.Contains(id)));
    }

    private void Follow(Follower follower, int batches)
    {
        using var tail = ChannelTail.Open(Active, follower.Position);
        for (; batches > 0 && tail.Read(maxBytes: 1000) is { } lines; batches--)
        {
            foreach (string line in Encoding.UTF8.GetString(lines.Bytes.Span).Split('\n')[..^1])
            {
                if (!string.IsNullOrWhiteSpace(line))
                {
                    // A shipper keys a row by this offset, so it must never change.
                    follower.Seen.Add(IdOf(line));
                    Assert.Equal(_offsets[IdOf(line)], follower.Bytes);
                    Assert.Contains(IdOf(line), _present);
                }

                follower.Bytes += Encoding.UTF8.GetByteCount(line) + 1;
            }
        }

        Assert.False(tail.Restarted);
        follower.Position = tail.Position;
    }

    private void AssertAnswers(Random random)
    {
        var schema = random.Next(2) == 0 ? Sample.Schema : null;
        int from = random.Next(_next), model = random.Next(7);
        var since = DateTimeOffset.FromUnixTimeSeconds(1_700_000_000 + from);
        Assert.Equal(
            _present.Where(id => id >= from && id % 7 == model),
            IdsOf(rows => rows.Filter(Invariant($"at >= '{since:s}Z' and model = 'm{model}'"))));
        Assert.Equal(
            _present.OrderByDescending(id => id * 37 % 101).Skip(1).Take(5),
            IdsOf(rows => rows.OrderBy("latency_ms", descending: true).Skip(1).Take(5)));
        Assert.Equal(_present, IdsOf(rows => rows.Select("id", "model")));

        IEnumerable<int> IdsOf(Func<TextQuery, TextQuery> query) =>
            Scan(schema, query).Answer.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line =>
            {
                bool isWhole = JsonElement.Parse(line).TryGetProperty("input", out var input);
                Assert.True(!isWhole || $"{input}".StartsWith($"{IdOf(line)} x", StringComparison.Ordinal));
                return IdOf(line);
            });
    }

    private sealed class Follower
    {
        public ChannelPosition Position { get; set; } = ChannelPosition.Start;

        public List<int> Seen { get; } = [];

        public long Bytes { get; set; }
    }

    /// <summary>Copies the directory just before one of its calls, which is what a kill at that moment would leave.</summary>
    private sealed class KilledDisk(string directory, int callsToLive) : Disk, IDisposable
    {
        private readonly TempDirectory _copy = new();
        private bool _wasKilled;

        public override void Sync(SafeFileHandle file, string path) => Step();

        public override void SyncDirectory(string directory) => Step();

        public override void Replace(string source, string target)
        {
            Step();
            base.Replace(source, target);
        }

        public bool RestoreIfKilled()
        {
            if (_wasKilled)
            {
                Array.ForEach(Directory.GetFiles(directory, "*", SearchOption.AllDirectories), File.Delete);
                Copy(_copy.Path, directory);
            }

            return _wasKilled;
        }

        public void Dispose() => _copy.Dispose();

        private static void Copy(string from, string to)
        {
            foreach (string file in Directory.GetFiles(from, "*", SearchOption.AllDirectories))
            {
                string target = Path.Combine(to, Path.GetRelativePath(from, file));
                Directory.CreateDirectory(Path.GetDirectoryName(target)!);
                File.WriteAllBytes(target, Path.GetExtension(file) == ".lock" ? [] : ReadIfPresent(file)!);
            }
        }

        private void Step()
        {
            if (callsToLive-- == 0)
            {
                Copy(directory, _copy.Path);
                _wasKilled = true;
            }
        }
    }
}
