using System.Numerics;
using System.Runtime.CompilerServices;
using Apache.Arrow;
using Apache.Arrow.Types;
using JsonEngine.Columns;

namespace JsonEngine.Arrow;

/// <summary>Makes chunks of Arrow's numbers, booleans and times. NaN and the infinities are missing values, as they are in JSONL.</summary>
internal static class ArrowNumbers
{
    public static NumericChunk Decode(ColumnInfo column, ArrayData data, IArrowType type, ReadOnlyMemory<ulong> validity)
    {
        return type switch
        {
            UInt8Type => InPlace<byte>(),
            UInt16Type => InPlace<ushort>(),
            Int32Type or Time32Type => InPlace<int>(),
            Int64Type or Time64Type or DurationType => InPlace<long>(),
            Int8Type => Integers<sbyte>(value => value),
            Int16Type => Integers<short>(value => value),
            UInt32Type => Integers<uint>(value => value),
            UInt64Type => Integers<ulong>(value => StoredValues.Signed(column, value)),
            DoubleType => Finite(InPlace<double>()),
            FloatType => Numbers<float>(value => value),
            HalfFloatType => Numbers<Half>(value => (double)value),
            Decimal32Type number => Numbers<int>(value => StoredValues.Decimal(value, number.Scale)),
            Decimal64Type number => Numbers<long>(value => StoredValues.Decimal(value, number.Scale)),
            Decimal128Type number => Numbers<Int128>(value => StoredValues.Decimal(value, number.Scale)),
            Decimal256Type number =>
                Numbers<Int256>(value => StoredValues.Decimal(((BigInteger)value.High << 128) + value.Low, number.Scale)),
            BooleanType => Booleans(data.Buffers[1].Span[..((data.Length + 7) / 8)], data.Length, validity),
            Date32Type => Integers<int>(days => StoredValues.Ticks(column, days, TimeSpan.TicksPerDay)),
            TimestampType { Unit: TimeUnit.Second } => Integers<long>(time => StoredValues.Ticks(column, time, TimeSpan.TicksPerSecond)),
            TimestampType { Unit: TimeUnit.Millisecond } or Date64Type =>
                Integers<long>(time => StoredValues.Ticks(column, time, TimeSpan.TicksPerMillisecond)),
            TimestampType { Unit: TimeUnit.Microsecond } =>
                Integers<long>(time => StoredValues.Ticks(column, time, TimeSpan.TicksPerMicrosecond)),
            TimestampType => Integers<long>(StoredValues.TicksOfNanoseconds),
            _ => throw StoredValues.Unsupported(column, type.Name),
        };

        ReadOnlyMemory<T> Values<T>()
            where T : unmanaged => ArrowBuffers.Values<T>(column, data, data.Length);

        NumericChunk<T> InPlace<T>()
            where T : unmanaged, INumber<T>, IMinMaxValue<T> => NumericChunks.Wrap(
                ArrowBuffers.AreZeroWhereMissing(Values<T>().Span, validity.Span)
                    ? Values<T>()
                    : Map(Values<T>().Span, validity.Span, value => value),
                validity);

        NumericChunk Integers<T>(Func<T, long> convert)
            where T : unmanaged => Map(Values<T>().Span, validity.Span, convert) is var values && column.Type == ColumnType.Time
                ? NumericChunks.Wrap<long>(values, validity)
                : NumericChunks.Narrow<long>(values, validity);

        NumericChunk Numbers<T>(Func<T, double> convert)
            where T : unmanaged => Finite(NumericChunks.Wrap<double>(Map(Values<T>().Span, validity.Span, convert), validity));
    }

    public static bool LieWithin(NumericChunk chunk, long min, long max) => chunk switch
    {
        NumericChunk<byte> values => values.Min >= min && values.Max <= max,
        NumericChunk<ushort> values => values.Min >= min && values.Max <= max,
        NumericChunk<int> values => values.Min >= min && values.Max <= max,
        NumericChunk<long> values => values.Min >= min && values.Max <= max,
        _ => false,
    };

    // A NaN among the values makes the bounds NaN.
    public static NumericChunk Finite(NumericChunk<double> chunk)
    {
        if (double.IsFinite(chunk.Min) && double.IsFinite(chunk.Max))
        {
            return chunk;
        }

        var builder = new ChunkBuilder(ColumnType.Number);
        for (int row = 0; row < chunk.Length; row++)
        {
            builder.Add(chunk.IsNull(row) ? null : StoredValues.Finite(chunk.GetDouble(row)));
        }

        return (NumericChunk)builder.Build();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static NumericChunk<byte> Booleans(ReadOnlySpan<byte> bits, int count, ReadOnlyMemory<ulong> validity)
    {
        var values = new byte[count];
        var present = validity.Span;
        for (int row = 0; row < count; row++)
        {
            values[row] = (byte)(present.IsEmpty || Bits.Get(present, row) ? (bits[row >> 3] >> (row & 7)) & 1 : 0);
        }

        return NumericChunks.Wrap<byte>(values, validity);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static TTo[] Map<TFrom, TTo>(ReadOnlySpan<TFrom> values, ReadOnlySpan<ulong> validity, Func<TFrom, TTo> convert)
        where TTo : struct
    {
        var results = GC.AllocateUninitializedArray<TTo>(values.Length);
        for (int row = 0; row < values.Length; row++)
        {
            results[row] = validity.IsEmpty || Bits.Get(validity, row) ? convert(values[row]) : default;
        }

        return results;
    }

    private readonly record struct Int256(UInt128 Low, Int128 High);
}
