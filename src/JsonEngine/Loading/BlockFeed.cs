using System.Collections.Concurrent;
using JsonEngine.Input;

namespace JsonEngine.Loading;

/// <summary>A block to parse, or one that an earlier pass has parsed.</summary>
internal sealed record BlockJob(FileState File, Block? Block, ParsedBlock? Earlier)
{
    /// <summary>On a file's last block: the open file, to be closed once that block is done.</summary>
    public InputText? Closes { get; init; }
}

/// <summary>Opens the files of a pass one after another and cuts them into jobs, taking what it can from an earlier pass.</summary>
internal sealed class BlockFeed(InputFiles files, IReadOnlyList<FileState> earlierFiles, ReadOptions options) : IDisposable
{
    private readonly ConcurrentStack<LineBuffer> _buffers = [];
    private readonly ConcurrentDictionary<InputText, bool> _open = [];
    private int _nextEarlier;
    private int _recognized;

    /// <summary>Whether every file of the earlier pass was found again.</summary>
    public bool KeptAllFiles => _recognized == earlierFiles.Count;

    public IEnumerable<BlockJob> Jobs() => files.SelectMany(JobsOf);

    public void Close(InputText text)
    {
        _open.TryRemove(text, out _);
        text.Dispose();
    }

    public void Dispose()
    {
        foreach (var (text, _) in _open)
        {
            text.Dispose();
        }

        files.Dispose();
    }

    private IEnumerable<BlockJob> JobsOf(InputFile input)
    {
        var source = input.Open();
        var file = FileState.Of(input.Name, source);
        var earlier = Recognize(source);
        if (earlier is { Blocks.Count: > 0 } && earlier.Length == file.Length)
        {
            source.Dispose();
            file.IsSplittable = earlier.IsSplittable;
            return earlier.Blocks.Select(block => new BlockJob(file, null, block));
        }

        var text = new InputText(input.Name, source, options, isKnownLines: input.FirstLine is not null);
        _open[text] = true;
        file.IsSplittable = text.IsSplittable;

        // The last block is parsed again with what follows it, so frequent refreshes do not pile up tiny segments.
        var kept = earlier is { IsSplittable: true } && text.IsSplittable
            ? earlier.Blocks.TakeWhile(block => block.IsSettled).ToList()
            : [];
        var fresh = Block.Split(text, kept.Count == 0 ? 0 : kept[^1].End, options, _buffers);
        return kept.Select(block => new BlockJob(file, null, block))
            .Concat(fresh.Select(block => new BlockJob(file, block, null) { Closes = block.IsLast ? text : null }));
    }

    // Files keep their order, so the search goes on from the last one found.
    private FileState? Recognize(ByteSource source)
    {
        for (int index = _nextEarlier; index < earlierFiles.Count; index++)
        {
            if (earlierFiles[index].IsStartOf(source))
            {
                (_nextEarlier, _recognized) = (index + 1, _recognized + 1);
                return earlierFiles[index];
            }
        }

        return null;
    }
}
