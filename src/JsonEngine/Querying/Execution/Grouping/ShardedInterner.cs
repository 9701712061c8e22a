using System.Runtime.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Kernels;
using JsonEngine.Simd;

namespace JsonEngine.Querying.Grouping;

/// <summary>
/// Gives distinct keys ids, on many threads and with no lock: a key's hash picks its shard, and a shard has one thread at a time.
/// Ids are close to dense but in no order. A key is <paramref name="width"/> words, or any number where that is zero.
/// </summary>
internal sealed class ShardedInterner(int width, RunSettings settings) : IDisposable
{
    public const int ShardBits = 4, Shards = 1 << ShardBits;

    private readonly Shard?[] _shards = new Shard?[Shards];

    /// <summary>One more than the greatest id.</summary>
    public int IdLimit { get; private set; }

    public ReadOnlySpan<ulong> this[int id] => _shards[id & (Shards - 1)]![id >> ShardBits];

    /// <summary>Fills in the batches' ids.</summary>
    public void Intern(List<KeyBatch> batches)
    {
        long keys = 0;
        batches.ForEach(batch => keys += batch.Count);
        settings.Share(Shards, keys, index => (_shards[index] ??= new Shard(index, width)).Intern(batches));
        foreach (var shard in _shards)
        {
            IdLimit = Math.Max(IdLimit, checked(shard!.Count * Shards));
        }
    }

    /// <summary>The keys of one shard end to end, where they have a fixed width.</summary>
    public ReadOnlySpan<ulong> KeysOf(int shard) => _shards[shard] is { } found ? found.Words : [];

    /// <summary>Gives back the memory that only adding needs. The keys can still be read.</summary>
    public void Seal() => Array.ForEach(_shards, shard => shard?.Seal());

    public void Dispose() => Array.ForEach(_shards, shard => shard?.Dispose());

    private sealed class Shard(int index, int width) : IDisposable
    {
        // How many keys ahead a table's line is asked for, so that it has come from memory by its turn.
        private const int Ahead = 12;

        // Open addressing: the hash in the high half, the entry plus one in the low half, zero when free.
        private ulong[] _cells = [];
        private ulong[] _words = [];
        private int[] _offsets = [];
        private int _wordCount;
        private long _given;

        public int Count { get; private set; }

        public ReadOnlySpan<ulong> Words => _words.AsSpan(0, _wordCount);

        public ReadOnlySpan<ulong> this[int entry] => KeyBatch.KeyAt(_words, width, _offsets, entry);

        public void Intern(List<KeyBatch> batches)
        {
            long keys = Count, words = _wordCount;
            foreach (var batch in batches)
            {
                var (start, end) = (batch.Starts[index], batch.Starts[index + 1]);
                keys += end - start;
                words += width == 0 ? batch.Offsets[end] - batch.Offsets[start] : (end - start) * width;
            }

            if (keys == Count)
            {
                return;
            }

            // Where most keys are new, more such will follow, and growing in longer strides spares half of the copying.
            int stride = Count > _given / 2 && _cells.Length < 1 << 18 ? 2 : 1;
            _given += keys - Count;
            Pooled.Ensure(ref _words, words, keep: _wordCount);
            if (width == 0)
            {
                Pooled.Ensure(ref _offsets, keys + 1, keep: Count == 0 ? 0 : Count + 1);
                _offsets[0] = 0;
            }

            if (keys * 2 > _cells.Length)
            {
                Rehash(checked((int)(keys * 2 * stride)));
            }

            foreach (var batch in batches)
            {
                if (width == 1)
                {
                    InternWords(batch);
                }
                else
                {
                    Intern(batch);
                }
            }
        }

        public void Seal() => Pooled.Return(ref _cells);

        public void Dispose()
        {
            Seal();
            Pooled.Return(ref _words);
            Pooled.Return(ref _offsets);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static bool AreEqual(ReadOnlySpan<ulong> left, ReadOnlySpan<ulong> right) =>
            left.Length == 2 ? right.Length == 2 && left[0] == right[0] && left[1] == right[1] : left.SequenceEqual(right);

        // Whether a key is new cannot be predicted, so it is written as if it were, and counted only if it is.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void InternWords(KeyBatch batch)
        {
            ulong[] cells = _cells, words = _words;
            var stretch = batch.Starts[index]..batch.Starts[index + 1];
            ReadOnlySpan<uint> hashes = batch.Hashes.AsSpan(stretch);
            ReadOnlySpan<ulong> keys = batch.Words.AsSpan(stretch);
            var ids = batch.Ids.AsSpan(stretch);
            int mask = cells.Length - 1, count = Count;
            for (int i = 0; i < hashes.Length; i++)
            {
                Unchecked.Prefetch(in cells[hashes[Math.Min(i + Ahead, hashes.Length - 1)] & mask]);
                ulong key = words[count] = keys[i], fresh = (ulong)hashes[i] << 32 | (uint)(count + 1), cell;
                for (int place = (int)hashes[i] & mask; ; place = (place + 1) & mask)
                {
                    cell = cells[place];
                    cells[place] = cell |= fresh & (0 - (cell == 0 ? 1UL : 0));
                    if ((cell ^ fresh) >> 32 == 0 && words[(int)cell - 1] == key)
                    {
                        break;
                    }
                }

                count += cell == fresh ? 1 : 0;
                ids[i] = ((int)cell - 1) << ShardBits | index;
            }

            Count = _wordCount = count;
        }

        // There is room for all of the batch, so nothing grows.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Intern(KeyBatch batch)
        {
            ulong[] cells = _cells, words = _words;
            uint[] hashes = batch.Hashes;
            int[] ids = batch.Ids, offsets = _offsets;
            int mask = cells.Length - 1, count = Count, wordCount = _wordCount;
            for (int i = batch.Starts[index], end = batch.Starts[index + 1]; i < end; i++)
            {
                Unchecked.Prefetch(in cells[hashes[Math.Min(i + Ahead, end - 1)] & mask]);
                var key = KeyBatch.KeyAt(batch.Words, width, batch.Offsets, i);
                uint hash = hashes[i];
                int place = (int)hash & mask;
                ulong cell;
                while ((cell = cells[place]) != 0
                    && !(cell >> 32 == hash && AreEqual(KeyBatch.KeyAt(words, width, offsets, (int)cell - 1), key)))
                {
                    place = (place + 1) & mask;
                }

                if (cell == 0)
                {
                    cells[place] = cell = (ulong)hash << 32 | (uint)++count;
                    foreach (ulong word in key)
                    {
                        words[wordCount++] = word;
                    }

                    if (width == 0)
                    {
                        offsets[count] = wordCount;
                    }
                }

                ids[i] = ((int)cell - 1) << ShardBits | index;
            }

            (Count, _wordCount) = (count, wordCount);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Rehash(int size)
        {
            ulong[] cells = Pooled.PowerOfTwo<ulong>(size), old = _cells;
            Array.Clear(cells);

            // Free cells are moved out of the way first, since a test for them would be mispredicted at every other one.
            int mask = cells.Length - 1, used = 0;
            foreach (ulong cell in old)
            {
                old[used] = cell;
                used += cell != 0 ? 1 : 0;
            }

            foreach (ulong cell in old.AsSpan(0, used))
            {
                int place = (int)(cell >> 32) & mask;
                while (cells[place] != 0)
                {
                    place = (place + 1) & mask;
                }

                cells[place] = cell;
            }

            Seal();
            _cells = cells;
        }
    }
}
