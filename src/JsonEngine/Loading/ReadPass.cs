using System.Collections.Concurrent;
using JsonEngine.Columns;
using JsonEngine.Input;

namespace JsonEngine.Loading;

/// <summary>
/// One pass over the input: blocks are parsed in parallel, and all that depends on their order happens on the caller's thread.
/// That is where line numbers become true, errors are thrown and the inferred schema grows, so none of it depends on timing.
/// </summary>
internal sealed class ReadPass(InputSet input, ReadPlan plan, ReadOptions options)
{
    private const int FirstMaxMisfits = 16;

    private readonly ConcurrentStack<BlockParser> _parsers = [];
    private readonly ReportBuilder _report = new(options);
    private volatile ReadPlan _plan = plan;
    private ChunkMemory _memory = ChunkMemory.Separate;

    /// <summary>The files of an earlier pass, whose blocks need not be parsed again.</summary>
    public IReadOnlyList<FileState> EarlierFiles { get; init; } = [];

    /// <summary>Whether a pipe need not be kept for another pass.</summary>
    public bool IsReadOnce { get; init; }

    /// <summary>The plan that fits all blocks so far.</summary>
    public ReadPlan Plan => _plan;

    public bool KeptAllFiles { get; private set; }

    public ReadReport Report => _report.Build(_plan.Warnings());

    /// <summary>Runs <paramref name="work"/> on each block, on the thread that parsed it, and yields the results in order.</summary>
    public IEnumerable<Outcome> Run(Func<ParsedBlock, object?>? work, CancellationToken cancellation)
    {
        using var linked = CancellationTokenSource.CreateLinkedTokenSource(cancellation, options.Cancellation);
        var files = input.Resolve(_plan.Channel, IsReadOnce);
        using var feed = new BlockFeed(files, EarlierFiles, options with { Cancellation = linked.Token });
        long? totalBytes = files.TotalBytes;
        _memory = _plan.Columns is null ? ChunkMemory.ForLoading((totalBytes - EarlierFiles.Sum(file => file.Length)) ?? 0) : _memory;
        long bytesBefore = 0, linesBefore = 0, rows = 0, end = 0;
        FileState? file = null;
        foreach (var outcome in OrderedParallel.Select(
            feed.Jobs(), job => Process(job, work, linked.Token), options.MaxThreads, linked.Token))
        {
            var (job, block, _) = outcome;
            if (!ReferenceEquals(job.File, file))
            {
                (file, bytesBefore, linesBefore) = (job.File, bytesBefore + end, files is [{ FirstLine: { } first }] ? first - 1 : 0);
            }

            if (job.Closes is { } text)
            {
                feed.Close(text);
            }

            _report.Add(file!.Name, linesBefore, block.Findings);
            Absorb(block.Plan, file.Name);
            (linesBefore, rows, end) = (linesBefore + block.LineCount, rows + block.RowCount, block.End);
            options.Progress?.Report(new ReadProgress(bytesBefore + end, totalBytes > 0 ? totalBytes : null, rows));
            yield return outcome;
        }

        KeptAllFiles = feed.KeptAllFiles;
    }

    private Outcome Process(BlockJob job, Func<ParsedBlock, object?>? work, CancellationToken cancellation)
    {
        var block = job.Earlier ?? Parse(job.Block!, job.File.Name, cancellation);
        bool willThrow = block.Findings.BadLines > 0 && !options.SkipBadLines;
        return new Outcome(job, block, willThrow ? null : work?.Invoke(block));
    }

    // A block that does not fit is parsed again under a wider plan. Each try looks at more misfits before it gives up, so
    // an ordinary file is learnt from its first few lines, and one whose every line has a new key needs only a few tries.
    private ParsedBlock Parse(Block block, string file, CancellationToken cancellation)
    {
        using var lease = block;
        var plan = _plan;
        _parsers.TryPop(out var parser);
        for (long maxMisfits = FirstMaxMisfits; ; maxMisfits = checked(maxMisfits * 8))
        {
            parser = ReferenceEquals(parser?.Plan, plan)
                ? parser
                : new BlockParser(plan, options, parser?.Scratch ?? new LineBuffer(), _memory);
            if (parser.Parse(block, file, maxMisfits, cancellation) is { } parsed)
            {
                _parsers.Push(parser);
                return parsed;
            }

            plan = plan.Widen(parser.WiderShape);
        }
    }

    private void Absorb(ReadPlan other, string file)
    {
        if (other.Shape is { } shape && shape != _plan.Shape && _plan.Shape!.Copy() is var merged && merged.Add(shape))
        {
            _plan = merged.KeyCount <= options.MaxColumns
                ? _plan.Widen(merged)
                : throw ShapeObserver.TooManyColumns(file, options.MaxColumns);
        }
    }

    public sealed record Outcome(BlockJob Job, ParsedBlock Block, object? Result);
}
