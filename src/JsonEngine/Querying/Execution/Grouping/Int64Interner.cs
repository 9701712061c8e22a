using System.Runtime.CompilerServices;
using JsonEngine.Columns;

namespace JsonEngine.Querying.Grouping;

/// <summary>Numbers distinct 64-bit values in the order they are first seen.</summary>
internal sealed class Int64Interner
{
    // A random odd multiplier: no fixed set of logged values collides in every process.
    private static readonly ulong Multiplier = (ulong)Random.Shared.NextInt64() << 1 | 1;

    private long[] _values = new long[16];

    // Open addressing: an entry plus one, or zero when free.
    private int[] _slots = new int[64];

    public int Count { get; private set; }

    /// <summary>A run of equal values, as time buckets have, costs one look-up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Intern(ReadOnlySpan<long> values, Span<int> ids)
    {
        for (int i = 0; i < values.Length;)
        {
            int id = Intern(values[i]), run = 1;
            if (i + 1 < values.Length && values[i + 1] == values[i])
            {
                run = RunAt(values[i..]);
                ids.Slice(i, run).Fill(id);
            }

            ids[i] = id;
            i += run;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Intern(long value)
    {
        int index = Find(value);
        return _slots[index] != 0 ? _slots[index] - 1 : Add(value, index);
    }

    // A vector search pays only for a long run.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int RunAt(ReadOnlySpan<long> values)
    {
        int run = 2;
        while (run < values.Length && run < 8 && values[run] == values[0])
        {
            run++;
        }

        return run < 8 ? run : values.IndexOfAnyExcept(values[0]) is >= 0 and var end ? end : values.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Find(long value)
    {
        int mask = _slots.Length - 1;
        ulong mixed = (ulong)value * Multiplier;
        int index = (int)((mixed ^ mixed >> 32) * 0x9E3779B97F4A7C15 >> 32) & mask;
        while (_slots[index] != 0 && _values[_slots[index] - 1] != value)
        {
            index = (index + 1) & mask;
        }

        return index;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Add(long value, int index)
    {
        Growth.Ensure(ref _values, Count + 1);
        _values[Count++] = value;
        _slots[index] = Count;
        if (Count * 2 > _slots.Length)
        {
            _slots = new int[checked(_slots.Length * 2)];
            for (int entry = 0; entry < Count; entry++)
            {
                _slots[Find(_values[entry])] = entry + 1;
            }
        }

        return Count - 1;
    }
}
