using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using JsonEngine.Columns;

namespace JsonEngine.Arrow;

/// <summary>The values of one leaf of a row group, as its pages hold them, with the bounds by which other readers skip the group.</summary>
internal sealed record EncodedValues(ReadOnlyMemory<byte> Bytes, byte[]? Min = null, byte[]? Max = null)
{
    // Bounds lie in the footer, which every reader loads whole.
    private const int LongestBound = 256;

    /// <summary>The entries that the bytes are codes of, if they are.</summary>
    public (ReadOnlyMemory<byte> Bytes, int Size)? Dictionary { get; private init; }

    /// <param name="leaf">The type to write.</param>
    /// <param name="chunk">Holds the values.</param>
    /// <param name="rows">Those of its rows that have one.</param>
    /// <param name="repeats">Whether texts are worth a dictionary.</param>
    public static EncodedValues Of(SchemaElement leaf, Chunk chunk, int[] rows, bool repeats)
    {
        long epoch = DateTime.UnixEpoch.Ticks;
        return rows.Length == 0 ? new(ReadOnlyMemory<byte>.Empty) : (leaf.Type, leaf.Annotation) switch
        {
            (PhysicalType.ByteArray, _) => repeats ? Codes((TextChunk)chunk, rows) : Texts((TextChunk)chunk, rows),
            (PhysicalType.Boolean, _) => Booleans(Integers(flag => (int)flag)),
            (PhysicalType.Double, _) => Doubles(System.Array.ConvertAll(rows, ((NumericChunk)chunk).GetDouble)),
            (_, Annotation.Date) => Numbers(Integers(ticks => (int)((ticks - epoch) / TimeSpan.TicksPerDay))),
            (_, Annotation.Microseconds) => Numbers(Integers(ticks => (ticks / 10) - (epoch / 10))),
            (_, Annotation.Nanoseconds) => Numbers(Integers(ticks => (ticks - epoch) * 100)),
            _ => Numbers(Integers(value => value)),
        };

        T[] Integers<T>(Func<long, T> convert) => System.Array.ConvertAll(rows, row => convert(((NumericChunk)chunk).GetInt64(row)));
    }

    private static byte[] BytesOf<T>(T value)
        where T : unmanaged => MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)).ToArray();

    private static EncodedValues Numbers<T>(T[] values)
        where T : unmanaged, INumber<T> =>
        new(new CastMemory<T, byte>(values).Memory, BytesOf(values.Aggregate(T.Min)), BytesOf(values.Aggregate(T.Max)));

    // The format wants no bounds where there is a NaN, and a bound of zero to take in both zeros.
    private static EncodedValues Doubles(double[] values)
    {
        double min = values.Aggregate(Math.Min), max = values.Aggregate(Math.Max);
        var bytes = new CastMemory<double, byte>(values).Memory;
        return double.IsNaN(min) ? new(bytes) : new(bytes, BytesOf(min == 0 ? -0.0 : min), BytesOf(max == 0 ? 0.0 : max));
    }

    private static EncodedValues Booleans(int[] flags)
    {
        var bits = new ArrayBufferWriter<byte>();
        PackedIntegers.Pack(bits, width: 1, flags, (flags.Length + 7) / 8);
        return new(bits.WrittenMemory, [(byte)flags.Min()], [(byte)flags.Max()]);
    }

    private static EncodedValues Texts(TextChunk texts, int[] rows)
    {
        var bytes = new ArrayBufferWriter<byte>();
        ReadOnlySpan<byte> min = texts.GetUtf8(rows[0]), max = min;
        foreach (int row in rows)
        {
            var text = texts.GetUtf8(row);
            BinaryPrimitives.WriteInt32LittleEndian(bytes.GetSpan(sizeof(int)), text.Length);
            bytes.Advance(sizeof(int));
            bytes.Write(text);
            min = text.SequenceCompareTo(min) < 0 ? text : min;
            max = text.SequenceCompareTo(max) > 0 ? text : max;
        }

        return Math.Max(min.Length, max.Length) <= LongestBound ? new(bytes.WrittenMemory, [.. min], [.. max]) : new(bytes.WrittenMemory);
    }

    private static EncodedValues Codes(TextChunk texts, int[] rows)
    {
        var entries = new TextInterner();
        int[] codes = System.Array.ConvertAll(rows, row => entries.Intern(texts.GetUtf8(row)));
        int width = Math.Max(1, PackedIntegers.WidthOf(entries.Count - 1));
        var bytes = new ArrayBufferWriter<byte>();
        bytes.Write([(byte)width]);
        PackedIntegers.WriteRuns(bytes, width, codes);
        var dictionary = Texts(new TextChunk(entries.ToPool(), null, default), [.. Enumerable.Range(0, entries.Count)]);
        return dictionary with { Bytes = bytes.WrittenMemory, Dictionary = (dictionary.Bytes, entries.Count) };
    }
}
