using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Apache.Arrow;
using Apache.Arrow.Types;
using JsonEngine.Columns;

namespace JsonEngine.Arrow;

/// <summary>Checked views of an array's buffers.</summary>
internal static class ArrowBuffers
{
    public static IArrowType TypeOf(ArrayData data) => data.DataType is ExtensionType extension ? extension.StorageType : data.DataType;

    /// <summary>The rows that have a value, both in the array and in the object around it.</summary>
    public static ReadOnlyMemory<ulong> Validity(ArrayData data, ReadOnlyMemory<ulong> outer)
    {
        if (data.NullCount == 0 || data.Length == 0 || data.DataType is NullType)
        {
            return outer;
        }

        var bits = data.Buffers[0].Span[..((data.Length + 7) / 8)];
        var words = new ulong[Bits.WordsFor(data.Length)];
        bits.CopyTo(MemoryMarshal.AsBytes(words.AsSpan()));
        Bits.ClearTail(words, data.Length);
        if (Bits.Count(words) != data.Length - data.NullCount)
        {
            throw new InvalidDataException("A column's count of missing values is wrong.");
        }

        for (int word = 0; word < outer.Length; word++)
        {
            words[word] &= outer.Span[word];
        }

        return words;
    }

    public static ReadOnlyMemory<T> Values<T>(ColumnInfo column, ArrayData data, int count)
        where T : unmanaged => data.Buffers[1].Length / Unsafe.SizeOf<T>() >= count
        ? new CastMemory<byte, T>(data.Buffers[1].Memory).Memory[..count]
        : throw new InvalidDataException($"The column '{column}' has fewer values than rows.");

    /// <summary>Where each row's texts or elements start: rising, and within <paramref name="limit"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ReadOnlyMemory<int> Offsets(ColumnInfo column, ArrayData data, int limit)
    {
        ReadOnlyMemory<int> offsets = data.Length == 0 ? new int[1] : TypeOf(data) switch
        {
            FixedSizeListType list => Enumerable.Range(0, data.Length + 1).Select(row => checked(row * list.ListSize)).ToArray(),
            LargeListType or LargeStringType =>
                System.Array.ConvertAll(Values<long>(column, data, data.Length + 1).ToArray(), int.CreateChecked),
            _ => Values<int>(column, data, data.Length + 1),
        };
        int previous = 0;
        foreach (int offset in offsets.Span)
        {
            previous = offset >= previous && offset <= limit
                ? offset
                : throw new InvalidDataException($"The column '{column}' has an invalid offset.");
        }

        return offsets;
    }

    public static bool AreEmptyWhereMissing(ReadOnlySpan<int> offsets, ReadOnlySpan<ulong> validity) =>
        AreEqualWhereMissing(offsets[1..], offsets, validity);

    public static bool AreZeroWhereMissing<T>(ReadOnlySpan<T> values, ReadOnlySpan<ulong> validity)
        where T : unmanaged, INumber<T> => AreEqualWhereMissing(values, [], validity);

    /// <summary>The same values with nothing under the missing ones.</summary>
    public static Chunk Copy(Field field, Chunk chunk)
    {
        var builder = new ChunkBuilder(field);
        for (int row = 0; row < chunk.Length; row++)
        {
            builder.Add(chunk, row);
        }

        return builder.Build();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool AreEqualWhereMissing<T>(ReadOnlySpan<T> values, ReadOnlySpan<T> othersOrZeros, ReadOnlySpan<ulong> validity)
        where T : unmanaged, INumber<T>
    {
        for (int word = 0; word < validity.Length; word++)
        {
            for (ulong missing = ~validity[word]; missing != 0; missing &= missing - 1)
            {
                int row = (word << 6) + BitOperations.TrailingZeroCount(missing);
                if (row < values.Length && values[row] != (othersOrZeros.IsEmpty ? T.Zero : othersOrZeros[row]))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
