using System.Runtime.CompilerServices;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Grouping;

/// <summary>
/// Keys on their way into a <see cref="ShardedInterner"/>, each a run of 64-bit words. They are hashed and lined up by shard on any
/// thread, so that a shard later reads and writes only a stretch of its own.
/// </summary>
internal sealed class KeyBatch
{
    // Logged values are untrusted: seeds nobody can know keep them from being made to collide.
    private static readonly ulong Seed = (ulong)Random.Shared.NextInt64(), Multiplier = (ulong)Random.Shared.NextInt64() * 2 + 1;

    private readonly int[] _places;

    /// <summary>Keys of <paramref name="width"/> words each or, where that is zero, from one of the offsets to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public KeyBatch(ReadOnlySpan<ulong> words, int width, ReadOnlySpan<int> offsets, Scratch scratch)
    {
        int count = Count = width == 0 ? offsets.Length - 1 : words.Length / width;
        int[] places = _places = scratch.Rent<int>(count), linedOffsets = Offsets = scratch.Rent<int>(width == 0 ? count + 1 : 0);
        uint[] linedHashes = Hashes = scratch.Rent<uint>(count);
        ulong[] lined = Words = scratch.Rent<ulong>(words.Length);

        // Until the ids are known, their memory holds the hashes in the keys' own order.
        int[] hashes = Ids = scratch.Rent<int>(count);
        int[] next = new int[ShardedInterner.Shards], nextWord = new int[ShardedInterner.Shards];
        ulong seed = Seed, multiplier = Multiplier;
        for (int i = 0; i < count; i++)
        {
            var key = KeyAt(words, width, offsets, i);
            ulong state = seed;
            foreach (ulong word in key)
            {
                state = Math.BigMul(state ^ word, multiplier, out ulong low) ^ low;
            }

            int shard = ShardOf(hashes[i] = (int)(state * 0x9E3779B97F4A7C15 >> 32));
            next[shard]++;
            nextWord[shard] += key.Length;
        }

        for (int shard = 0, firstWord = 0; shard < next.Length; shard++)
        {
            (Starts[shard + 1], next[shard]) = (Starts[shard] + next[shard], Starts[shard]);
            (nextWord[shard], firstWord) = (firstWord, firstWord + nextWord[shard]);
        }

        for (int i = 0; i < count; i++)
        {
            int shard = ShardOf(hashes[i]), place = places[i] = next[shard]++, to = place * width;
            linedHashes[place] = (uint)hashes[i];
            var key = KeyAt(words, width, offsets, i);
            if (width == 0)
            {
                nextWord[shard] = (to = linedOffsets[place] = nextWord[shard]) + key.Length;
            }

            foreach (ulong word in key)
            {
                lined[to++] = word;
            }
        }

        if (width == 0)
        {
            linedOffsets[count] = words.Length;
        }
    }

    public int Count { get; }

    /// <summary>Where each shard's stretch begins, and the last one ends. The other arrays are in this order.</summary>
    public int[] Starts { get; } = new int[ShardedInterner.Shards + 1];

    public ulong[] Words { get; }

    public int[] Offsets { get; }

    public uint[] Hashes { get; }

    public int[] Ids { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<ulong> KeyAt(ReadOnlySpan<ulong> words, int width, ReadOnlySpan<int> offsets, int index) =>
        width == 0 ? words[offsets[index]..offsets[index + 1]] : words.Slice(index * width, width);

    /// <summary>Once interned: the id of each key, in the order in which they were given.</summary>
    public Span<int> IdsInOrder(Scratch scratch)
    {
        var ids = scratch.Take<int>(Count).Span;
        Gather.Copy(Ids, _places.AsSpan(0, Count), ids);
        return ids;
    }

    // The highest bits, since a shard's table goes by the lowest.
    private static int ShardOf(int hash) => hash >>> (32 - ShardedInterner.ShardBits);
}
