using System.Collections.Concurrent;
using JsonEngine.Columns;
using JsonEngine.Input;

namespace JsonEngine.Loading;

/// <summary>A block to parse, one that an earlier pass has parsed, or one that the index knows.</summary>
internal sealed record BlockJob(FileState File)
{
    public Block? Block { get; init; }

    public ParsedBlock? Earlier { get; init; }

    public IndexedBlock? Indexed { get; init; }

    /// <summary>The lines of the blocks before this one that the index has ruled out.</summary>
    public long LinesSkipped { get; init; }

    /// <summary>On a file's last block: the open file, to be closed once that block is done.</summary>
    public IDisposable? Closes { get; init; }
}

/// <summary>Jobs that one thread does in a row.</summary>
/// <param name="Jobs">The jobs. Asking for the next may be work in itself, such as unpacking it.</param>
/// <param name="IsSerial">Whether each must be done before the next is begun.</param>
internal sealed record BlockRun(IEnumerator<BlockJob> Jobs, bool IsSerial = false)
{
    public static BlockRun Of(params IEnumerable<BlockJob> jobs) => new(jobs.GetEnumerator());
}

/// <summary>
/// Opens the files of a pass one after another and cuts them into jobs, taking what it can from an earlier pass or from the index.
/// </summary>
internal sealed class BlockFeed(InputFiles files, ReadPlan plan, ReadOptions options) : IDisposable
{
    private readonly ConcurrentDictionary<IDisposable, bool> _open = [];
    private readonly bool _usesIndex = plan.Columns is not null && options.BlockBytes is not null && FileIndex.Serves(options);
    private readonly bool _hasSeveralCompressed = files.Count(file => Path.GetExtension(file.Name.AsSpan()) is ".gz" or ".zst") > 1;
    private int _nextEarlier;
    private int _recognized;
    private bool _hasStarted;

    public required IReadOnlyList<FileState> EarlierFiles { get; init; }

    public required ScanHints Hints { get; init; }

    /// <summary>Whether to pass over every block that would have to be parsed.</summary>
    public required bool IsIndexOnly { get; init; }

    public LineBuffers Buffers { get; } = new();

    /// <summary>Whether every file of the earlier pass was found again.</summary>
    public bool KeptAllFiles => _recognized == EarlierFiles.Count;

    public IEnumerable<BlockRun> Runs() => files.SelectMany(RunsOf);

    public void Close(IDisposable file)
    {
        _open.TryRemove(file, out _);
        file.Dispose();
    }

    public void Dispose()
    {
        foreach (var (file, _) in _open)
        {
            file.Dispose();
        }

        files.Dispose();
        Buffers.Dispose();
    }

    private IEnumerable<BlockRun> RunsOf(InputFile input)
    {
        var source = input.Open();
        var blocks = new FileBlocks(input, source, options, Buffers);
        _open[blocks] = true;
        var file = plan.Columns is null ? FileState.Of(input.Name, source) : new FileState(input.Name, null, null);
        if (_usesIndex && FileIndex.PartsOf(input.Name, source, options.BlockBytes!.Value, options.Cancellation).ToList() is [_, ..] parts)
        {
            var indexed = new IndexedFile(file, parts, blocks, source.Length!.Value);
            _open[indexed] = _open.TryRemove(blocks, out _);
            return indexed.Runs(plan, Hints, IsIndexOnly);
        }

        var earlier = Recognize(source);
        if (IsIndexOnly || (earlier is { Blocks.Count: > 0 } && earlier.Length == file.Length))
        {
            Close(blocks);
            file.IsSplittable = earlier is { IsSplittable: true };
            return (earlier?.Blocks ?? []).Select(block => BlockRun.Of(new BlockJob(file) { Earlier = block }));
        }

        var text = blocks.Text;
        file.IsSplittable = text.IsSplittable;

        // The last block is parsed again with what follows it, so frequent refreshes do not pile up tiny segments.
        var kept = earlier is { IsSplittable: true } && text.IsSplittable
            ? earlier.Blocks.TakeWhile(block => block.IsSettled).ToList()
            : [];
        var jobs = kept.Select(block => new BlockJob(file) { Earlier = block }).Concat(
            Block.Split(text, kept.Count == 0 ? 0 : kept[^1].End, options, Buffers)
                .Select(block => new BlockJob(file) { Block = block, Closes = block.IsLast ? blocks : null }));
        return text is { IsCompressed: true, Seekable: null } && _hasSeveralCompressed
            ? AsOneRun(jobs)
            : jobs.Select(job => BlockRun.Of(job));
    }

    // Such a file can only be unpacked from front to back, so the way to use all cores is to give each a file.
    private IEnumerable<BlockRun> AsOneRun(IEnumerable<BlockJob> jobs)
    {
        var rest = jobs.GetEnumerator();

        // A query that wants only the first rows should not wait for the whole file.
        if (!_hasStarted && (_hasStarted = rest.MoveNext()))
        {
            yield return BlockRun.Of(rest.Current);
        }

        yield return new BlockRun(rest);
    }

    // Files keep their order, so the search goes on from the last one found.
    private FileState? Recognize(ByteSource source)
    {
        for (int index = _nextEarlier; index < EarlierFiles.Count; index++)
        {
            if (EarlierFiles[index].IsStartOf(source))
            {
                (_nextEarlier, _recognized) = (index + 1, _recognized + 1);
                return EarlierFiles[index];
            }
        }

        return null;
    }
}
