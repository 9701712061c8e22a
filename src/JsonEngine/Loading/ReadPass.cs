using System.Runtime.ExceptionServices;
using JsonEngine.Columns;
using JsonEngine.Input;

namespace JsonEngine.Loading;

/// <summary>
/// One pass over the input: blocks are parsed in parallel, and all that depends on their order happens on the caller's thread.
/// That is where line numbers become true, errors are thrown and the inferred schema grows, so none of it depends on timing.
/// </summary>
internal sealed class ReadPass(InputSet input, ReadPlan plan, ReadOptions options, ScanHints? hints = null)
{
    /// <summary>About what all threads of a scan together may hold of files whose turn has not come.</summary>
    private const long BytesAhead = 64 << 20;

    /// <summary>What a row is taken to keep alive once its segment is reduced.</summary>
    private const int ReducedRowBytes = 48;

    private readonly ReportBuilder _report = new(options);
    private readonly ScanHints _hints = hints ?? ScanHints.None;
    private volatile ReadPlan _plan = plan;
    private BlockReader? _reader;

    /// <summary>The files of an earlier pass, whose blocks need not be parsed again.</summary>
    public IReadOnlyList<FileState> EarlierFiles { get; init; } = [];

    /// <summary>Whether a pipe need not be kept for another pass.</summary>
    public bool IsReadOnce { get; init; }

    /// <summary>Whether to give only the rows that the index has, and parse nothing.</summary>
    public bool IsIndexOnly { get; set; }

    public IRowSieve? Sieve { get; init; }

    /// <summary>The plan that fits all blocks so far.</summary>
    public ReadPlan Plan => _plan;

    public bool KeptAllFiles { get; private set; }

    /// <inheritdoc cref="BlockReader.BlocksRead"/>
    public long BlocksRead => _reader?.BlocksRead ?? 0;

    public ReadReport Report => _report.Build(_plan.Warnings());

    /// <summary>Runs <paramref name="work"/> on each block, on the thread that parsed it, and yields the results in order.</summary>
    public IEnumerable<Outcome> Run(Func<ParsedBlock, object?>? work, CancellationToken cancellation)
    {
        using var linked = CancellationTokenSource.CreateLinkedTokenSource(cancellation, options.Cancellation);
        var files = input.Resolve(_plan.Channel, IsReadOnce);
        var reading = options with { Cancellation = linked.Token };
        using var feed = new BlockFeed(files, _plan, reading) { EarlierFiles = EarlierFiles, Hints = _hints, IsIndexOnly = IsIndexOnly };
        long? totalBytes = files.TotalBytes;
        long newBytes = (totalBytes - EarlierFiles.Sum(file => file.Length)) ?? 0;
        var memory = _plan.Columns is null ? ChunkMemory.ForLoading(newBytes) : ChunkMemory.Separate;
        _reader = new BlockReader(reading, memory, feed.Buffers, Sieve);
        long bytesBefore = 0, linesBefore = 0, rows = 0, end = 0;
        FileState? file = null;
        foreach (var outcome in Outcomes(feed, work, linked))
        {
            var (job, block, _) = outcome;
            if (!ReferenceEquals(job.File, file))
            {
                (file, bytesBefore, linesBefore) = (job.File, bytesBefore + end, files is [{ FirstLine: { } first }] ? first - 1 : 0);
            }

            if (job.Closes is { } open)
            {
                feed.Close(open);
            }

            linesBefore += job.LinesSkipped;
            _report.Add(job.File.Name, linesBefore, block.Findings);
            _plan = ParserPool.Absorb(_plan, block.Plan.Shape, job.File.Name, options);
            (linesBefore, rows, end) = (linesBefore + block.LineCount, rows + block.RowCount, block.End);
            options.Progress?.Report(new ReadProgress(bytesBefore + end, totalBytes > 0 ? totalBytes : null, rows));
            yield return outcome;
        }

        KeptAllFiles = feed.KeptAllFiles;
    }

    private IEnumerable<Outcome> Outcomes(BlockFeed feed, Func<ParsedBlock, object?>? work, CancellationTokenSource stop)
    {
        var token = stop.Token;
        using var stretches = OrderedParallel.Select(feed.Runs(), run => WorkAhead(run, work, token), options.MaxThreads, token)
            .GetEnumerator();
        try
        {
            while (stretches.MoveNext())
            {
                var (done, failure, rest) = stretches.Current;
                foreach (var outcome in done)
                {
                    yield return outcome;
                }

                // The turn of this run has come, so what is left of it can flow.
                failure?.Throw();
                int threads = rest is { IsSerial: true } ? 1 : options.MaxThreads;
                foreach (var outcome in rest is null ? [] : OrderedParallel.Select(JobsOf(rest), job => Process(job, work), threads, token))
                {
                    yield return outcome;
                }
            }
        }
        finally
        {
            // Leaving waits for the threads, which may be deep in files that no one will ask for.
            stop.Cancel();
        }

        static IEnumerable<BlockJob> JobsOf(BlockRun run)
        {
            while (run.Jobs.MoveNext())
            {
                yield return run.Jobs.Current;
            }
        }
    }

    private Stretch WorkAhead(BlockRun run, Func<ParsedBlock, object?>? work, CancellationToken cancellation)
    {
        List<Outcome> done = [];
        long room = _plan.Columns is null ? long.MaxValue : BytesAhead / 2 / options.MaxThreads;
        try
        {
            while (run.Jobs.MoveNext())
            {
                cancellation.ThrowIfCancellationRequested();
                var outcome = Process(run.Jobs.Current, work);
                room -= outcome.Block.Segments.Sum(BytesKeptOf);
                done.Add(work is null ? outcome : outcome with { Block = outcome.Block with { Segments = [] } });
                if (room < 0 || (outcome.Block.Findings.BadLines > 0 && !options.SkipBadLines))
                {
                    return new Stretch(done, null, run);
                }
            }
        }
        catch (Exception exception)
        {
            // The blocks before it still count, and may have an earlier fault to report.
            return new Stretch(done, ExceptionDispatchInfo.Capture(exception), null);
        }

        return new Stretch(done, null, null);
    }

    private long BytesKeptOf(Segment segment) => _hints.IsReduced
        ? segment.RowCount * (long)ReducedRowBytes
        : segment.Chunks.Sum(chunk => chunk is null or NullChunk ? 0 : ChunkCodec.TextBytesOf(chunk) + (chunk.Length * (long)sizeof(long)));

    private Outcome Process(BlockJob job, Func<ParsedBlock, object?>? work)
    {
        var block = job.Earlier
            ?? (IsIndexOnly ? BlockReader.FromIndex(job.Indexed!, _plan) : _reader!.Read(job, _plan))
            ?? new ParsedBlock(_plan, [], new Findings(), 0, 0);
        bool willThrow = block.Findings.BadLines > 0 && !options.SkipBadLines;
        return new Outcome(job, block, willThrow ? null : work?.Invoke(block));
    }

    public sealed record Outcome(BlockJob Job, ParsedBlock Block, object? Result);

    /// <summary>What a thread got done of a run, and why it stopped short if it did.</summary>
    private sealed record Stretch(List<Outcome> Done, ExceptionDispatchInfo? Failure, BlockRun? Rest);
}
