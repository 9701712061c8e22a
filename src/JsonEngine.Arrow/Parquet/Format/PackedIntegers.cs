using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace JsonEngine.Arrow;

/// <summary>Parquet's encodings of integers in few bits: of levels, dictionary codes, booleans, lengths and differences.</summary>
internal static class PackedIntegers
{
    private const int Group = 8;

    public static int WidthOf(int max) => 32 - BitOperations.LeadingZeroCount((uint)max);

    /// <summary>Reads the encoding called RLE: runs of one value, mixed with groups of bit-packed ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ReadRuns<T>(ReadOnlySpan<byte> bytes, int width, Span<T> values)
        where T : unmanaged, IBinaryInteger<T>
    {
        if (width > 8 * Unsafe.SizeOf<T>())
        {
            throw new InvalidDataException("A page has an invalid bit width.");
        }

        while (!values.IsEmpty)
        {
            ulong head = Varint.Read(ref bytes);
            long length = checked((int)(head >> 1));
            bool isPacked = (head & 1) != 0;
            var run = values[..(int)Math.Min(values.Length, isPacked ? length * Group : length)];
            if (isPacked)
            {
                // The padding of the last group may be left out.
                Unpack(bytes, width, run);
                bytes = bytes[(int)Math.Min(bytes.Length, length * width)..];
            }
            else
            {
                run.Fill(T.CreateTruncating(ReadShort(Take(ref bytes, (width + 7) / 8))));
            }

            values = values[run.Length..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WriteRuns(IBufferWriter<byte> output, int width, ReadOnlySpan<int> values)
    {
        // A run in the midst of packed groups pays only if it is longer than the heads that it costs.
        int shortestRun = Math.Max(Group, 64 / Math.Max(width, 1));
        while (!values.IsEmpty)
        {
            int packed = 0;
            while (packed < values.Length && RunAt(values[packed..], shortestRun) < shortestRun)
            {
                packed += Group;
            }

            int length = packed > 0 ? Math.Min(packed, values.Length) : RunAt(values, values.Length);
            Varint.Write(output, packed > 0 ? (ulong)(packed / Group) << 1 | 1 : (ulong)length << 1);
            Pack(output, width, values[..(packed > 0 ? length : 1)], packed > 0 ? packed / Group * width : (width + 7) / 8);
            values = values[length..];
        }

        static int RunAt(ReadOnlySpan<int> values, int most) =>
            values[..Math.Min(most, values.Length)] is var head && head.IndexOfAnyExcept(head[0]) is >= 0 and int end ? end : head.Length;
    }

    /// <summary>Reads the encoding DELTA_BINARY_PACKED, and moves past it. Its sums wrap around, as the writers' differences did.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ReadDeltas<T>(ref ReadOnlySpan<byte> bytes, Span<T> values)
        where T : unmanaged, IBinaryInteger<T>
    {
        int blockLength = checked((int)Varint.Read(ref bytes)), parts = checked((int)Varint.Read(ref bytes));
        if (Varint.Read(ref bytes) != (ulong)values.Length || parts == 0 || blockLength / parts is 0 || blockLength / parts % Group != 0)
        {
            throw new InvalidDataException("A page of differences has an invalid header.");
        }

        T value = values[0] = T.CreateTruncating(Varint.Signed(Varint.Read(ref bytes)));
        for (values = values[1..]; !values.IsEmpty;)
        {
            T least = T.CreateTruncating(Varint.Signed(Varint.Read(ref bytes)));
            var widths = Take(ref bytes, parts);

            // The widths of parts past the last value may be anything, and have no bytes.
            for (int part = 0; part < parts && !values.IsEmpty; part++)
            {
                var run = values[..Math.Min(values.Length, blockLength / parts)];
                Unpack(bytes, widths[part], run);
                bytes = bytes[(int)Math.Min(bytes.Length, (long)blockLength / parts / Group * widths[part])..];
                foreach (ref T delta in run)
                {
                    delta = value += least + delta;
                }

                values = values[run.Length..];
            }
        }
    }

    /// <summary>Reads values of so many bits each, lowest bit first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Unpack<T>(ReadOnlySpan<byte> bytes, int width, Span<T> values)
        where T : unmanaged, IBinaryInteger<T>
    {
        if (width > 64 || (long)values.Length * width > 8L * bytes.Length)
        {
            throw new InvalidDataException("A page has fewer values than it says.");
        }

        ulong mask = width == 64 ? ulong.MaxValue : (1UL << width) - 1;
        long bit = 0;
        for (int index = 0; index < values.Length; index++, bit += width)
        {
            var rest = bytes[(int)(bit >> 3)..];
            int shift = (int)bit & 7;
            ulong word = (rest.Length >= sizeof(ulong) ? BinaryPrimitives.ReadUInt64LittleEndian(rest) : ReadShort(rest)) >> shift;
            if (Unsafe.SizeOf<T>() == sizeof(ulong) && shift + width > 64)
            {
                word |= (ulong)rest[sizeof(ulong)] << (64 - shift);
            }

            values[index] = T.CreateTruncating(word & mask);
        }
    }

    /// <summary>Writes values of so many bits each, padded with zeros to the given length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Pack(IBufferWriter<byte> output, int width, ReadOnlySpan<int> values, int length)
    {
        var bytes = output.GetSpan(length + sizeof(ulong))[..(length + sizeof(ulong))];
        bytes.Clear();
        long bit = 0;
        foreach (int value in values)
        {
            var place = bytes[(int)(bit >> 3)..];
            BinaryPrimitives.WriteUInt64LittleEndian(place, place[0] | (ulong)(uint)value << ((int)bit & 7));
            bit += width;
        }

        output.Advance(length);
    }

    /// <summary>Cuts the next bytes off a page.</summary>
    public static ReadOnlySpan<byte> Take(scoped ref ReadOnlySpan<byte> bytes, long count)
    {
        var taken = (ulong)count <= (ulong)bytes.Length ? bytes[..(int)count] : throw new InvalidDataException("A page is cut short.");
        bytes = bytes[taken.Length..];
        return taken;
    }

    /// <summary>Cuts off the bytes that follow their own 32-bit length.</summary>
    public static ReadOnlySpan<byte> TakeCounted(scoped ref ReadOnlySpan<byte> bytes) =>
        Take(ref bytes, BinaryPrimitives.ReadInt32LittleEndian(Take(ref bytes, sizeof(int))));

    private static ulong ReadShort(ReadOnlySpan<byte> bytes)
    {
        ulong value = 0;
        for (int index = 0; index < bytes.Length; index++)
        {
            value |= (ulong)bytes[index] << (8 * index);
        }

        return value;
    }
}
