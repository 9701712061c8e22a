using System.Text;
using System.Text.Json;
using JsonEngine.Columns;
using JsonEngine.Indexing;
using JsonEngine.Input;
using JsonEngine.Loading;
using JsonEngine.Storage;
using static System.FormattableString;

namespace JsonEngine.Erasing;

/// <summary>Counts or erases the matching events of one channel.</summary>
internal sealed class ChannelEraser
{
    private readonly string _activePath;
    private readonly ErasureCondition _condition;
    private readonly List<string> _warnings;
    private readonly HashSet<string> _unreadable = [];
    private readonly LineMatcher? _matcher;

    /// <summary>Finds the channel's columns and binds the condition to them, so that a mistake shows before any file is touched.</summary>
    public ChannelEraser(string activePath, ErasureCondition condition, List<string> warnings)
    {
        (_activePath, _condition, _warnings) = (activePath, condition, warnings);
        _matcher = condition.For(Infer(), Name);
    }

    public string Name => Path.GetFileName(_activePath);

    private bool HoldsRejections => Name == OutputChannels.RejectedFilename;

    public long Count() => Visit(file => Count(file));

    public long Erase(Disk disk, IndexSettings indexing)
    {
        bool wasIndexed = false;
        long erased;
        string newest = ChannelFiles.List(Path.GetDirectoryName(_activePath)!, Name) is [.., var last] ? last : _activePath;
        using (new RewriteLocks(_activePath, Permissions.Of(newest), indexing.Cancellation))
        {
            Erasures.Tidy(_activePath);
            erased = Visit(file =>
            {
                file.DeleteStrayCopies();
                bool hasIndex = File.Exists(IndexSeal.PathFor(file.Path));
                long count = Count(file) == 0 ? 0 : file.Rewrite(lines => Test(lines).Matching, disk);
                wasIndexed |= hasIndex && count > 0;
                return count;
            });
            Erasures.Tidy(_activePath);
        }

        if (wasIndexed)
        {
            new ChannelIndexer(_activePath).Update(indexing with { Verifies = false });
        }

        return erased;
    }

    private ReadPlan Infer()
    {
        var plan = ReadPlan.For(schema: null, new HashSet<int>());
        HashSet<string> seen = [];

        // The second round is for the active file, should it have rolled before its turn in the first.
        for (int round = 0; round < 2; round++)
        {
            foreach (string path in ChannelFiles.List(Path.GetDirectoryName(_activePath)!, Name).Where(seen.Add))
            {
                try
                {
                    var pass = new ReadPass(InputSet.FromPaths([path]), plan, _condition.Options);
                    _ = pass.Run(work: null, CancellationToken.None).Count();
                    plan = pass.Plan;
                }
                catch (FileNotFoundException)
                {
                    // It has rolled, or retention has taken it.
                }
                catch (InputException error)
                {
                    Refuse(path, error.Message);
                }
            }
        }

        return plan;
    }

    private long Visit(Func<ErasableFile, long> count)
    {
        if (Disk.ReadIfPresent(_activePath + ".torn") is { } torn && _condition.MayConcern(torn))
        {
            _warnings.Add($"{_activePath}.torn holds unfinished lines, which cannot be tested and may match. Nothing reads it: delete it.");
        }

        long events = 0;
        foreach (var file in _matcher is null && !HoldsRejections ? [] : ErasableFile.AllOf(_activePath))
        {
            try
            {
                events += _unreadable.Contains(file.Path) ? 0 : count(file);
            }
            catch (JsonEngineException error) when (error is not QueryException)
            {
                Refuse(file.Path, error.Message);
            }
        }

        return events;
    }

    private void Refuse(string path, string cause)
    {
        _unreadable.Add(path);
        _warnings.Add($"{cause} Nothing is erased from that file.");
    }

    private long Count(ErasableFile file)
    {
        long events = 0, doubtful = 0, firstDoubtful = 0;
        foreach (var lines in file.Read())
        {
            var verdicts = Test(lines.Bytes);
            events += verdicts.Matching.Count;
            foreach (var line in verdicts.Unreadable.Where(line => _condition.MayConcern(lines.Bytes.Span[line])))
            {
                firstDoubtful = doubtful++ > 0 ? firstDoubtful : lines.FirstLine + lines.Bytes.Span[..line.Start].Count((byte)'\n');
            }
        }

        if (doubtful > 0)
        {
            string more = doubtful > 1 ? Invariant($" ({doubtful} lines in all)") : "";
            _warnings.Add(Invariant($"{file.Path}, line {firstDoubtful}: a line that cannot be read may match, and is not erased{more}."));
        }

        return events;
    }

    private LineVerdicts Test(ReadOnlyMemory<byte> lines)
    {
        _condition.Options.Cancellation.ThrowIfCancellationRequested();
        var verdicts = _matcher?.Test(lines) ?? new([], []);
        var rejections = HoldsRejections ? LineMatcher.LinesOf(lines.Span) : [];
        foreach (var line in rejections.Except([.. verdicts.Matching, .. verdicts.Unreadable]))
        {
            (PayloadMatches(lines.Span[line]) switch { true => verdicts.Matching, null => verdicts.Unreadable, _ => null })?.Add(line);
        }

        verdicts.Matching.Sort((left, right) => left.Start.Value.CompareTo(right.Start.Value));
        return verdicts;
    }

    /// <summary>A refused event is kept as a string. Each is tested by itself, since its types may be why it was refused.</summary>
    private bool? PayloadMatches(ReadOnlySpan<byte> rejection)
    {
        try
        {
            byte[] payload = Encoding.UTF8.GetBytes(JsonElement.Parse(rejection).GetProperty("payload").ToString().ReplaceLineEndings(" "));
            var parsers = new ParserPool(_condition.Options, ChunkMemory.Separate);
            var parsed = LineMatcher.Parse(payload, parsers, ReadPlan.For(schema: null, new HashSet<int>()), _condition.Options);
            return parsed.RowCount == 0 ? null : _condition.For(parsed.Plan, Name)?.Test(payload).Matching.Count > 0;
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or JsonEngineException)
        {
            return null;
        }
    }
}
