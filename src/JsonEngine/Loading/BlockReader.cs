using System.Numerics;
using JsonEngine.Columns;
using JsonEngine.Input;

namespace JsonEngine.Loading;

/// <summary>
/// Gets the rows of a job in the cheapest way: from the index, or by parsing. With a sieve, only the lines that it keeps are parsed
/// in full. Whenever a line has something to report, all of its block is parsed, which words and numbers that. Thread-safe.
/// </summary>
internal sealed class BlockReader(ReadOptions options, ChunkMemory memory, LineBuffers buffers, IRowSieve? sieve)
{
    /// <summary>After a block in which sieving was in vain, so many are parsed outright.</summary>
    private const int PauseBlocks = 7;

    private readonly ParserPool _parsers = new(options, memory);
    private readonly ParserPool _sieveParsers = new(options, memory);
    private ReadPlan? _sievePlan;
    private int _pause;
    private long _blocksRead;

    /// <summary>How many blocks were read from the input, wholly or in part.</summary>
    public long BlocksRead => _blocksRead;

    public static ParsedBlock? FromIndex(IndexedBlock indexed, ReadPlan plan) =>
        indexed.Read(plan.Columns!) is { } segment ? Of(indexed, plan, [segment]) : null;

    public ParsedBlock Read(BlockJob job, ReadPlan plan)
    {
        List<int>? kept = null;
        if (job.Indexed is { } indexed)
        {
            if (FromIndex(indexed, plan) is { } stored)
            {
                return stored;
            }

            if (sieve is not null && indexed.Read(sieve.Columns) is { } keys && (kept = Sift([keys])).Count == 0)
            {
                return Of(indexed, plan, []);
            }
        }

        Interlocked.Increment(ref _blocksRead);
        bool parsesKeys = sieve is not null && kept is null && (_pause <= 0 || Interlocked.Decrement(ref _pause) < 0);
        var opened = job.Block ?? job.Indexed!.Open();
        using var block = parsesKeys ? opened.Held(buffers) : opened;
        var (outline, rows) = kept is null ? default : (Of(job.Indexed!, plan, []), job.Indexed!.Entry.RowCount);
        if (parsesKeys && Parse(_sieveParsers, block, _sievePlan ??= plan with { Columns = sieve!.Columns }) is { Findings.Items: [] } first)
        {
            (kept, outline, rows) = (Sift(first.Segments), first with { Plan = plan, Segments = [] }, first.RowCount);
            _pause = kept.Count > rows / 2 ? PauseBlocks : 0;
        }

        if (kept is null || kept.Count > rows / 2)
        {
            return Parse(_parsers, block, plan);
        }

        using var picked = kept.Count == 0 ? null : block.Pick(kept, buffers);
        return picked is null ? outline
            : Parse(_parsers, picked, plan) is { Findings.Items: [] } some && some.RowCount == kept.Count
                ? outline with { Segments = some.Segments }
                : Parse(_parsers, block, plan);

        ParsedBlock Parse(ParserPool parsers, Block lines, ReadPlan under) => parsers.Parse(lines, under, job.File.Name, options.Cancellation);
    }

    private static ParsedBlock Of(IndexedBlock indexed, ReadPlan plan, IReadOnlyList<Segment> segments) =>
        new(plan, segments, new Findings(), indexed.Entry.LineCount, indexed.Entry.End);

    private List<int> Sift(IReadOnlyList<Segment> segments)
    {
        List<int> kept = [];
        int before = 0;
        foreach (var segment in segments)
        {
            ulong[] mask = sieve!.Keep(segment);
            for (int word = 0; word < mask.Length; word++)
            {
                for (ulong bits = mask[word]; bits != 0; bits &= bits - 1)
                {
                    kept.Add(before + (word << 6) + BitOperations.TrailingZeroCount(bits));
                }
            }

            before += segment.RowCount;
        }

        return kept;
    }
}
