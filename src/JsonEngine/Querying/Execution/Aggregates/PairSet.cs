using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Aggregates;

/// <summary>
/// A set of pairs of a group and a code. While every pair that is possible fits in a bitmap, it is one; beyond, it is hashed.
/// <paramref name="codeLimit"/> is null for codes that are handed out as values come, which are dense and fit in 31 bits.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The pairs must outlast the query's run, so their memory is left to the collector.")]
internal sealed class PairSet(ulong? codeLimit, RunSettings settings)
{
    private const long MostBits = 1 << 27;

    // A hashed pair is one word where the code leaves room for the group, and otherwise two.
    private readonly int _width = codeLimit > uint.MaxValue ? 2 : 1;

    // A group's row of the bitmap is this long. With codes that keep coming, only a lone group can have one.
    private readonly long _rowBits = codeLimit <= MostBits ? (long)BitOperations.RoundUpToPowerOf2(codeLimit.Value) : MostBits;
    private ulong[] _bitmap = [];
    private ShardedInterner? _hashed;

    public void Add(List<Run> runs, int groups)
    {
        if (_hashed is null && !(codeLimit > MostBits) && groups * _rowBits <= MostBits && runs.TrueForAll(TrySet))
        {
            return;
        }

        if (_hashed is null)
        {
            runs = [.. Runs(), .. runs];
            (_hashed, _bitmap) = (new ShardedInterner(_width, settings), []);
        }

        var scratches = runs.ConvertAll(_ => new Scratch());
        var batches = new KeyBatch[runs.Count];
        settings.Share(runs.Count, runs.Sum(run => (long)run.Groups.Length), run => batches[run] = BatchOf(runs[run], scratches[run]));
        _hashed.Intern([.. batches]);
        scratches.ForEach(scratch => scratch.Dispose());
    }

    /// <summary>Adds the pairs of another set, each in the group that <paramref name="targets"/> gives for its own.</summary>
    public void AddRegrouped(PairSet other, int[] targets, int groups)
    {
        var runs = other.Runs();
        runs.ForEach(run => Gather.Copy(targets, run.Groups.Span, run.Groups.Span));
        Add(runs, groups);
    }

    public void Seal() => _hashed?.Seal();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long[] CountByGroup(int groups)
    {
        var counts = new long[groups];
        for (int shard = 0; _hashed is not null && shard < ShardedInterner.Shards; shard++)
        {
            var words = _hashed.KeysOf(shard);
            for (int i = 0; i < words.Length; i += _width)
            {
                counts[words[i] >> 32]++;
            }
        }

        int shift = BitOperations.Log2((ulong)_rowBits);
        for (int word = 0; word < _bitmap.Length; word++)
        {
            if (shift >= 6 && _bitmap[word] != 0)
            {
                counts[word >> (shift - 6)] += BitOperations.PopCount(_bitmap[word]);
                continue;
            }

            for (ulong bits = _bitmap[word]; bits != 0; bits &= bits - 1)
            {
                counts[((word << 6) + BitOperations.TrailingZeroCount(bits)) >> shift]++;
            }
        }

        return counts;
    }

    // False at a code that has outgrown a row. The pairs set until then do no harm when they are added again.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TrySet(Run run)
    {
        ReadOnlySpan<int> groups = run.Groups.Span;
        var codes = run.Codes.Span;
        long rowBits = _rowBits;
        for (int i = 0; i < groups.Length; i++)
        {
            if (codes[i] >= (ulong)rowBits)
            {
                return false;
            }

            int bit = (int)((groups[i] * rowBits) + (long)codes[i]);
            Growth.Ensure(ref _bitmap, (bit >> 6) + 1);
            _bitmap[bit >> 6] |= 1UL << bit;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private KeyBatch BatchOf(Run run, Scratch scratch)
    {
        ReadOnlySpan<int> groups = run.Groups.Span;
        var codes = run.Codes.Span;
        var words = scratch.Take<ulong>(groups.Length * _width).Span;
        for (int i = 0; i < groups.Length; i++)
        {
            words[(i * _width) + _width - 1] = codes[i];
            words[i * _width] = (ulong)groups[i] << 32 | (uint)codes[i];
        }

        return new KeyBatch(words, _width, [], scratch);
    }

    // All pairs so far, in memory of their own.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Run> Runs()
    {
        List<Run> runs = [];
        for (int shard = 0; _hashed is not null && shard < ShardedInterner.Shards; shard++)
        {
            var words = _hashed.KeysOf(shard);
            var (groups, codes) = (new int[words.Length / _width], new ulong[words.Length / _width]);
            for (int i = 0; i < groups.Length; i++)
            {
                (groups[i], codes[i]) = ((int)(words[i * _width] >> 32), _width == 1 ? (uint)words[i] : words[(i * 2) + 1]);
            }

            runs.Add(new Run(groups, codes));
        }

        if (Bits.Count(_bitmap) is > 0 and var count)
        {
            var (groups, codes) = (new int[count + 8], new ulong[count]);
            Masks.ListRows(_bitmap, groups);
            for (int i = 0, shift = BitOperations.Log2((ulong)_rowBits); i < count; i++)
            {
                (groups[i], codes[i]) = (groups[i] >> shift, (ulong)(groups[i] & (_rowBits - 1)));
            }

            runs.Add(new Run(groups.AsMemory(0, count), codes));
        }

        return runs;
    }

    /// <summary>Pairs, as two lists of one length.</summary>
    internal sealed record Run(Memory<int> Groups, ReadOnlyMemory<ulong> Codes);
}
