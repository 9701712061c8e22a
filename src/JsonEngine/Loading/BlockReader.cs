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
        var indexed = job.Indexed;
        if (indexed is not null && FromIndex(indexed, plan) is { } stored)
        {
            return stored;
        }

        var sifted = sieve is not null && indexed?.Read(sieve.Columns) is { } keys ? Sift(Of(indexed, plan, [keys]), plan) : null;
        if (sifted is { Kept: [] })
        {
            return sifted.Outline;
        }

        Interlocked.Increment(ref _blocksRead);
        bool isPaused = _pause > 0 && Interlocked.Decrement(ref _pause) >= 0;
        bool parsesKeys = sieve is not null && sifted is null && !isPaused;
        var opened = job.Block ?? indexed!.Open();
        using var block = parsesKeys ? opened.Held(buffers) : opened;
        if (parsesKeys)
        {
            _sievePlan ??= plan with { Columns = sieve!.Columns };
            var first = _sieveParsers.Parse(block, _sievePlan, job.File.Name, options.Cancellation);
            sifted = first.Findings.Items is [] ? Sift(first, plan) : null;
            _pause = sifted is { IsFew: false } && sieve!.Word is [] ? PauseBlocks : 0;
        }

        bool picks = sifted is not null && (sifted.IsFew || (sieve!.Word is not [] && !isPaused));
        return (picks ? ParseKept(block, sifted!, job.File.Name) : null)
            ?? _parsers.Parse(block, plan, job.File.Name, options.Cancellation);
    }

    private static ParsedBlock Of(IndexedBlock indexed, ReadPlan plan, IReadOnlyList<Segment> segments) =>
        new(plan, segments, new Findings(), indexed.Entry.LineCount, indexed.Entry.End);

    private ParsedBlock? ParseKept(Block block, Sifted sifted, string file)
    {
        if (sifted.Kept is [])
        {
            return sifted.Outline;
        }

        using var picked = block.Pick(sifted.Kept, sieve!.Word, buffers, out int count);
        _pause = count > sifted.Rows / 2 ? PauseBlocks : _pause;
        var parsed = _parsers.Parse(picked, sifted.Outline.Plan, file, options.Cancellation);
        return parsed.Findings.Items is [] && parsed.RowCount == count ? sifted.Outline with { Segments = parsed.Segments } : null;
    }

    private Sifted Sift(ParsedBlock keys, ReadPlan plan)
    {
        List<int> kept = [];
        int before = 0;
        foreach (var segment in keys.Segments)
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

        return new Sifted(keys with { Plan = plan, Segments = [] }, kept, before);
    }

    /// <summary>A block without its rows, the places of those that the sieve keeps, and how many it had.</summary>
    private sealed record Sifted(ParsedBlock Outline, List<int> Kept, int Rows)
    {
        public bool IsFew => Kept.Count <= Rows / 2;
    }
}
