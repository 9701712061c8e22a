using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JsonEngine.Columns;

namespace JsonEngine.Arrow;

/// <summary>Makes chunks of a leaf's numbers, booleans and times.</summary>
internal static class ParquetNumbers
{
    private const int JulianDayOf1970 = 2_440_588;

    public static NumericChunk Decode(ColumnInfo column, LeafEntries entries, int rows, ReadOnlyMemory<ulong> validity)
    {
        var element = entries.Leaf.Element;
        return (entries.Values, element.Type, element.Annotation) switch
        {
            (FixedValues<byte> flags, _, _) => NumericChunks.Wrap<byte>(Spread(flags.Span, rows, validity.Span), validity),
            (FixedValues<int> bits, PhysicalType.Float, _) => Numbers(bits.Span, value => BitConverter.Int32BitsToSingle(value)),
            (FixedValues<int> units, _, Annotation.Decimal) => Numbers(units.Span, value => StoredValues.Decimal(value, element.Scale)),
            (FixedValues<int> days, _, Annotation.Date) => Times(days.Span, TimeSpan.TicksPerDay),
            (FixedValues<int> bits, _, Annotation.Unsigned) => Narrow(MemoryMarshal.Cast<int, uint>(bits.Span), rows, validity),
            (FixedValues<int> integers, _, _) => Narrow(integers.Span, rows, validity),
            (FixedValues<long> bits, PhysicalType.Double, _) => Finite(MemoryMarshal.Cast<long, double>(bits.Span)),
            (FixedValues<long> units, _, Annotation.Decimal) => Numbers(units.Span, value => StoredValues.Decimal(value, element.Scale)),
            (FixedValues<long> times, _, Annotation.Milliseconds) => Times(times.Span, TimeSpan.TicksPerMillisecond),
            (FixedValues<long> times, _, Annotation.Microseconds) => Times(times.Span, TimeSpan.TicksPerMicrosecond),
            (FixedValues<long> times, _, Annotation.Nanoseconds) => Ticks(Map(times.Span, StoredValues.TicksOfNanoseconds)),
            (FixedValues<long> bits, _, Annotation.Unsigned) =>
                Narrow<long>(Map(bits.Span, value => StoredValues.Signed(column, (ulong)value)), rows, validity),
            (FixedValues<long> integers, _, _) => Narrow(integers.Span, rows, validity),
            (ByteValues { Pool: var pool } times, PhysicalType.Int96, _) => Ticks(Map(times.Codes, code => Int96(column, pool[code]))),
            (ByteValues { Pool: var pool } halves, _, Annotation.Float16) =>
                Numbers(halves.Codes, code => (double)BinaryPrimitives.ReadHalfLittleEndian(pool[code])),
            (ByteValues { Pool: var pool } units, _, Annotation.Decimal) =>
                Numbers(units.Codes, code => StoredValues.Decimal(new BigInteger(pool[code], isBigEndian: true), element.Scale)),
            _ => throw StoredValues.Unsupported(column, $"{element.Type}"),
        };

        NumericChunk Finite(ReadOnlySpan<double> values) =>
            ArrowNumbers.Finite(NumericChunks.Wrap<double>(Spread(values, rows, validity.Span), validity));

        NumericChunk Numbers<T>(ReadOnlySpan<T> values, Func<T, double> convert) => Finite(Map(values, convert));

        NumericChunk Ticks(long[] ticks) =>
            NumericChunks.Wrap<long>(validity.IsEmpty ? ticks : Spread(ticks, rows, validity.Span), validity);

        NumericChunk Times<T>(ReadOnlySpan<T> times, long ticksPerUnit)
            where T : unmanaged, IBinaryInteger<T> => Ticks(TicksOf(column, times, ticksPerUnit));
    }

    /// <summary>Whole numbers in the narrowest type that holds them, each at its row.</summary>
    public static NumericChunk Narrow<T>(ReadOnlySpan<T> values, int rows, ReadOnlyMemory<ulong> validity)
        where T : unmanaged, INumber<T>, IMinMaxValue<T>
    {
        if (validity.IsEmpty)
        {
            return NumericChunks.Narrow(values[..rows], validity);
        }

        using var spread = new Rented<T>(rows);
        Spread(values, validity.Span, spread.Span);
        return NumericChunks.Narrow<T>(spread.Span, validity);
    }

    private static T[] Spread<T>(ReadOnlySpan<T> values, int rows, ReadOnlySpan<ulong> validity)
        where T : unmanaged
    {
        var spread = GC.AllocateUninitializedArray<T>(rows);
        Spread(values, validity, spread);
        return spread;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Spread<T>(ReadOnlySpan<T> values, ReadOnlySpan<ulong> validity, Span<T> rows)
        where T : unmanaged
    {
        if (validity.IsEmpty)
        {
            values[..rows.Length].CopyTo(rows);
            return;
        }

        rows.Clear();
        for (int word = 0, next = 0; word < validity.Length; word++)
        {
            for (ulong present = validity[word]; present != 0; present &= present - 1)
            {
                rows[(word << 6) + BitOperations.TrailingZeroCount(present)] = values[next++];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long[] TicksOf<T>(ColumnInfo column, ReadOnlySpan<T> times, long ticksPerUnit)
        where T : unmanaged, IBinaryInteger<T>
    {
        long[] ticks = GC.AllocateUninitializedArray<long>(times.Length);
        long first = long.MaxValue, last = long.MinValue;
        for (int index = 0; index < times.Length; index++)
        {
            long time = long.CreateTruncating(times[index]);
            (first, last, ticks[index]) = (Math.Min(first, time), Math.Max(last, time), DateTime.UnixEpoch.Ticks + (time * ticksPerUnit));
        }

        // These refuse a time that is out of range.
        _ = (StoredValues.Ticks(column, first, ticksPerUnit), StoredValues.Ticks(column, last, ticksPerUnit));
        return ticks;
    }

    // The timestamp of Impala, Hive and Spark: nanoseconds into the day, then the Julian day.
    private static long Int96(ColumnInfo column, ReadOnlySpan<byte> time)
    {
        long day = BinaryPrimitives.ReadInt32LittleEndian(time[8..]);
        long midnight = StoredValues.Ticks(column, day - JulianDayOf1970, TimeSpan.TicksPerDay);
        long sinceMidnight = BinaryPrimitives.ReadInt64LittleEndian(time) / TimeSpan.NanosecondsPerTick;
        return StoredValues.Ticks(column, midnight - DateTime.UnixEpoch.Ticks + sinceMidnight, ticksPerUnit: 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static TTo[] Map<TFrom, TTo>(ReadOnlySpan<TFrom> values, Func<TFrom, TTo> convert)
    {
        var results = GC.AllocateUninitializedArray<TTo>(values.Length);
        for (int index = 0; index < values.Length; index++)
        {
            results[index] = convert(values[index]);
        }

        return results;
    }
}
