using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Ordering;

/// <summary>A row, with the word of its keys that it is being sorted by.</summary>
internal record struct SortEntry(ulong Word, RowId Id);

/// <summary>
/// A stable radix sort, from the highest bits down. Rows that tie get their next word. A bucket that lies outside the window is never
/// looked into, so a deep page costs little more than counting.
/// </summary>
internal sealed class RowSorter(KeyWords[] keys)
{
    private const int MostBucketBits = 11;
    private const int MostToInsert = 24;

    /// <summary>The rows at the window's places.</summary>
    public RowId[] Sort(IReadOnlyList<RowBatch> parts, Window window, RunSettings settings)
    {
        using var scratch = new Scratch();
        int[] starts = new int[parts.Count + 1];
        for (int part = 0; part < parts.Count; part++)
        {
            starts[part + 1] = checked(starts[part] + parts[part].Count);
        }

        int total = starts[^1];
        if (window.Start >= total)
        {
            return [];
        }

        ulong[] words = scratch.Rent<ulong>(total), lows = new ulong[parts.Count], highs = new ulong[parts.Count];
        settings.Share(parts.Count, total, part =>
        {
            using var own = new Scratch();
            keys[0].First(part, parts[part].Select(own), WordsOf(part), own);
            (lows[part], highs[part]) = Bounds(WordsOf(part));
        });

        var buckets = new Buckets(lows.Min(), highs.Max(), total / parts.Count);
        int[] places = scratch.Filled<int>(parts.Count * buckets.Count);
        settings.Share(parts.Count, total, part => CountInto(PlacesOf(part), WordsOf(part), buckets));

        var (wanted, skipped) = Place(places, parts.Count, buckets.Count, window);
        int count = wanted[^1].End;
        SortEntry[] entries = scratch.Rent<SortEntry>(count), spare = scratch.Rent<SortEntry>(count);
        settings.Share(parts.Count, total, part =>
        {
            using var own = new Scratch();
            Deal(part, parts[part].Select(own).Rows, WordsOf(part), buckets, PlacesOf(part), entries);
        });

        window = window.From(skipped);
        settings.Share(wanted.Count, count, bucket => Sort(entries, spare, wanted[bucket], window, new Stack<Run>()));
        var ids = GC.AllocateUninitializedArray<RowId>((int)(Math.Min(window.End, count) - window.Start));
        CopyIds(entries.AsSpan((int)window.Start, ids.Length), ids);
        return ids;

        Span<ulong> WordsOf(int part) => words.AsSpan(starts[part]..starts[part + 1]);

        Span<int> PlacesOf(int part) => places.AsSpan(part * buckets.Count, buckets.Count);
    }

    /// <summary>Gets the window's places right within a run whose entries hold their words. The stack is only lent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort(SortEntry[] entries, SortEntry[] spare, Run run, Window window, Stack<Run> pending)
    {
        // Not by recursion: texts that are prefixes of each other go as deep as they are long.
        do
        {
            var span = entries.AsSpan(run.Start, run.Count);
            if (span.Length > MostToInsert && !IsSorted(span))
            {
                Split(span, spare.AsSpan(run.Start, run.Count), run, window, pending);
                continue;
            }

            Insert(span);
            for (int start = 0, end = 1; start < span.Length; start = end++)
            {
                while (end < span.Length && span[end].Word == span[start].Word)
                {
                    end++;
                }

                if (end - start > 1 && window.Overlaps(run.Start + start, end - start))
                {
                    BreakTie(span[start..end], run with { Start = run.Start + start, Count = end - start }, pending);
                }
            }
        }
        while (pending.TryPop(out run));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (ulong Low, ulong High) Bounds(ReadOnlySpan<ulong> words)
    {
        ulong low = ulong.MaxValue, high = 0;
        foreach (ulong word in words)
        {
            (low, high) = (Math.Min(low, word), Math.Max(high, word));
        }

        return (low, high);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CountInto(Span<int> counts, ReadOnlySpan<ulong> words, Buckets buckets)
    {
        foreach (ulong word in words)
        {
            counts[buckets.Of(word)]++;
        }
    }

    // Turns each part's count of a bucket into where its rows go, or -1 outside the window. Also gives the rows before the first bucket.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (List<Run> Wanted, int Skipped) Place(int[] counts, int parts, int buckets, Window window)
    {
        List<Run> wanted = [];
        int before = 0, next = 0, skipped = 0;
        for (int bucket = 0; bucket < buckets; bucket++)
        {
            int size = 0;
            for (int cell = bucket; cell < parts * buckets; cell += buckets)
            {
                size += counts[cell];
            }

            bool isWanted = size > 0 && window.Overlaps(before, size);
            if (isWanted)
            {
                skipped = before - next;
                wanted.Add(new Run(next, size));
            }

            for (int cell = bucket; cell < parts * buckets; cell += buckets)
            {
                (counts[cell], next) = isWanted ? (next, next + counts[cell]) : (-1, next);
            }

            before += size;
        }

        return (wanted, skipped);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Deal(
        int part, ReadOnlySpan<int> rows, ReadOnlySpan<ulong> words, Buckets buckets, Span<int> places, SortEntry[] entries)
    {
        for (int i = 0; i < words.Length; i++)
        {
            ref int place = ref places[buckets.Of(words[i])];
            if (place >= 0)
            {
                entries[place++] = new SortEntry(words[i], new RowId(part, rows[i]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CopyIds(ReadOnlySpan<SortEntry> entries, Span<RowId> ids)
    {
        for (int i = 0; i < entries.Length; i++)
        {
            ids[i] = entries[i].Id;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSorted(ReadOnlySpan<SortEntry> entries)
    {
        int next = 1;
        while (next < entries.Length && entries[next - 1].Word <= entries[next].Word)
        {
            next++;
        }

        return next == entries.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Insert(Span<SortEntry> entries)
    {
        for (int next = 1; next < entries.Length; next++)
        {
            var entry = entries[next];
            int place = next;
            for (; place > 0 && entries[place - 1].Word > entry.Word; place--)
            {
                entries[place] = entries[place - 1];
            }

            entries[place] = entry;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Split(Span<SortEntry> entries, Span<SortEntry> spare, Run run, Window window, Stack<Run> pending)
    {
        ulong low = ulong.MaxValue, high = 0;
        foreach (var entry in entries)
        {
            (low, high) = (Math.Min(low, entry.Word), Math.Max(high, entry.Word));
        }

        var buckets = new Buckets(low, high, entries.Length);
        Span<int> places = stackalloc int[buckets.Count];
        places.Clear();
        foreach (var entry in entries)
        {
            places[buckets.Of(entry.Word)]++;
        }

        for (int bucket = 0, start = 0; bucket < places.Length; bucket++)
        {
            int size = places[bucket];
            if (size > 1 && window.Overlaps(run.Start + start, size))
            {
                pending.Push(run with { Start = run.Start + start, Count = size });
            }

            (places[bucket], start) = (start, start + size);
        }

        entries.CopyTo(spare);
        foreach (var entry in spare)
        {
            entries[places[buckets.Of(entry.Word)]++] = entry;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BreakTie(Span<SortEntry> tied, Run run, Stack<Run> pending)
    {
        run = keys[run.Key].Continues(tied[0].Word, run.Depth)
            ? run with { Depth = run.Depth + 1 }
            : run with { Key = run.Key + 1, Depth = 0 };
        if (run.Key < keys.Length)
        {
            var key = keys[run.Key];
            foreach (ref var entry in tied)
            {
                entry.Word = key.At(entry.Id, run.Depth);
            }

            pending.Push(run);
        }
    }

    /// <summary>Entries that agree in all words before the one at <paramref name="Depth"/> of <paramref name="Key"/>.</summary>
    internal readonly record struct Run(int Start, int Count, int Key = 0, int Depth = 0)
    {
        public int End => Start + Count;
    }

    /// <summary>Equal shares of the range that some words span: at least sixteen, and about one for every two of few words.</summary>
    private readonly struct Buckets
    {
        private readonly ulong _low;
        private readonly int _shift;

        public Buckets(ulong low, ulong high, int words)
        {
            int bits = Math.Clamp(BitOperations.Log2((uint)words), 4, MostBucketBits);
            (_low, _shift) = (low, Math.Max(64 - BitOperations.LeadingZeroCount(high - low) - bits, 0));
            Count = Of(high) + 1;
        }

        public int Count { get; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Of(ulong word) => (int)((word - _low) >> _shift);
    }
}
