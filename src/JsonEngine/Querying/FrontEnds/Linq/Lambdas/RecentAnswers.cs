using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Handles;

namespace JsonEngine.Querying.Lambdas;

/// <summary>
/// What a pure lambda gave for the inputs that one run has met lately. Inputs such as token counts repeat little within a segment,
/// but much from one segment to the next. An input is packed into one word, so a hit is exact.
/// </summary>
internal sealed class RecentAnswers<T>(IReadOnlyList<ColumnRead> reads, RunMemory memory)
    where T : unmanaged, INumber<T>
{
    private const int PlaceBits = 17, Places = 1 << PlaceBits, BlockRows = 512;
    private const ulong IsUsed = 1UL << 63, IsMissing = 1UL << InputPacker.Bits;

    // One table for each thread at work.
    private readonly ConcurrentBag<Entry[]> _tables = [];

    public InputPacker Packer { get; } = new(reads);

    /// <summary>False once a table that is no longer new has missed so often that calling for each row is quicker.</summary>
    public bool IsWorthUsing { get; private set; } = true;

    /// <summary>Fills in the values of the rows in <paramref name="present"/>, and clears the bits of those that have none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Answer(InputPacker.Digit[] digits, RowFunction<T> lambda, RowReader reader, Span<ulong> present, Span<T> values)
    {
        var table = _tables.TryTake(out var used) ? used : memory.Zeroed<Entry>(Places);
        int rows = Bits.Count(present), calls = 0;
        Span<ulong> inputs = stackalloc ulong[BlockRows];
        for (int word = 0; word < present.Length; word++)
        {
            // A block at a time, so that the inputs do not push the table out of the cache.
            if ((word << 6) % BlockRows == 0)
            {
                InputPacker.Pack(digits, word << 6, inputs[..Math.Min(BlockRows, values.Length - (word << 6))]);
            }

            var some = values.Slice(word << 6, Math.Min(64, values.Length - (word << 6)));
            var given = inputs.Slice((word << 6) % BlockRows, some.Length);
            ulong misses = present[word] == 0 ? 0 : present[word] & ~Find(table, given, some);
            for (; misses != 0; misses &= misses - 1)
            {
                int row = BitOperations.TrailingZeroCount(misses);
                ulong input = given[row] | IsUsed;
                ref var entry = ref table[PlaceOf(input)];
                if ((entry.Input & ~IsMissing) != input)
                {
                    var answer = lambda.At(new RowCursor(reader, (word << 6) + row));
                    entry = new(answer.HasValue ? input : input | IsMissing, answer.GetValueOrDefault());
                    calls++;
                }

                some[row] = entry.Value;
                present[word] &= ~((entry.Input >> InputPacker.Bits & 1) << row);
            }
        }

        _tables.Add(table);
        IsWorthUsing &= calls < (used is null ? rows * 7 / 8 : rows / 3);
    }

    // Inputs that differ a little in the last number lie side by side, so the common ones share lines of the cache.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int PlaceOf(ulong input) => (int)(input + ((input >> 14) * 0x9E3779B97F4A7C15 >> (64 - PlaceBits))) & (Places - 1);

    // Gives a bit for each input whose value was there. Nothing branches on that, so the look-ups overlap.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static ulong Find(Span<Entry> table, ReadOnlySpan<ulong> inputs, Span<T> values)
    {
        ulong hits = 0;
        table = table[..Places];
        values = values[..inputs.Length];
        for (int row = 0; row < inputs.Length; row++)
        {
            ulong input = inputs[row] | IsUsed;
            ref var entry = ref table[PlaceOf(input)];
            values[row] = entry.Value;
            hits |= (entry.Input == input ? 1UL : 0) << row;
        }

        return hits;
    }

    private readonly record struct Entry(ulong Input, T Value);
}
