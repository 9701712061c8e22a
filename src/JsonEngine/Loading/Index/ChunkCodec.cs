using System.Numerics;
using JsonEngine.Columns;
using JsonEngine.Storage;
using ZstdSharp;

namespace JsonEngine.Loading;

/// <summary>A chunk as bytes. It comes back in the form that the parser gave it, so a kernel treats both alike.</summary>
internal static class ChunkCodec
{
    private enum Form : byte
    {
        Null,
        Object,
        Bytes,
        Shorts,
        Ints,
        Longs,
        Doubles,
        Text,
        List,

        /// <summary>Another form, in a zstd frame.</summary>
        Packed,
    }

    /// <summary>Only text that does not repeat is compressed: it is most of the size, and few queries read all of it.</summary>
    public static byte[] Encode(Chunk chunk, Compressor compressor)
    {
        byte[] plain = BinaryForm.Of(writer => Write(writer, chunk));
        return chunk is TextChunk { Codes: null } && compressor.Wrap(plain) is var packed && packed.Length < plain.Length * 3L / 4
            ? [(byte)Form.Packed, .. packed]
            : plain;
    }

    public static Chunk Decode(byte[] bytes, int length, int rows)
    {
        bool isPacked = bytes[0] == (byte)Form.Packed;
        using var reader = new BinaryReader(
            isPacked ? new ZstdReader(new MemoryStream(bytes, 1, length - 1)) : new MemoryStream(bytes, 0, length));
        return Read(reader, rows);
    }

    /// <summary>The bytes of a chunk's text, which is all that can make it large.</summary>
    public static long TextBytesOf(Chunk? chunk) => chunk switch
    {
        TextChunk texts => texts.Pool.Bytes.Length,
        ListChunk list => list.Elements.Chunks.Sum(element => TextBytesOf(element) + list.Elements.RowCount * (long)sizeof(int)),
        _ => 0,
    };

    private static void Write(BinaryWriter writer, Chunk chunk)
    {
        writer.WriteValue(chunk switch
        {
            NullChunk => Form.Null,
            ObjectChunk => Form.Object,
            NumericChunk<byte> => Form.Bytes,
            NumericChunk<ushort> => Form.Shorts,
            NumericChunk<int> => Form.Ints,
            NumericChunk<long> => Form.Longs,
            NumericChunk<double> => Form.Doubles,
            TextChunk => Form.Text,
            ListChunk => Form.List,
            _ => throw new ArgumentException("The index has no form for this chunk.", nameof(chunk)),
        });
        writer.WriteArray(chunk is NullChunk ? [] : chunk.Validity.Span);
        switch (chunk)
        {
            case NumericChunk numbers:
                var visitor = new NumberWriter(writer);
                numbers.Accept(ref visitor);
                break;
            case TextChunk texts:
                writer.WriteArray(texts.Pool.Bytes.Span);
                writer.WriteArray(texts.Pool.Offsets.Span);
                writer.WriteArray(texts.Embedded.Span);
                Write(writer, texts.Codes ?? (Chunk)new NullChunk(0));
                break;
            case ListChunk list:
                writer.WriteArray(list.Offsets.Span);
                Write(writer, list.Elements[0]);
                break;
        }
    }

    private static Chunk Read(BinaryReader reader, int rows)
    {
        var form = reader.ReadValue<Form>();
        ulong[] validity = reader.ReadArray<ulong>();
        switch (form)
        {
            case Form.Text:
                var pool = new TextPool(reader.ReadArray<byte>(), reader.ReadArray<int>());
                ulong[] embedded = reader.ReadArray<ulong>();
                return new TextChunk(pool, Read(reader, rows) as NumericChunk, validity) { Embedded = embedded };
            case Form.List:
                int[] offsets = reader.ReadArray<int>();
                return new ListChunk(offsets, new Segment(offsets[^1], [Read(reader, offsets[^1])]), validity);
            default:
                return form switch
                {
                    Form.Object => new ObjectChunk(rows, validity),
                    Form.Bytes => ReadNumbers<byte>(reader, validity),
                    Form.Shorts => ReadNumbers<ushort>(reader, validity),
                    Form.Ints => ReadNumbers<int>(reader, validity),
                    Form.Longs => ReadNumbers<long>(reader, validity),
                    Form.Doubles => ReadNumbers<double>(reader, validity),
                    _ => new NullChunk(rows),
                };
        }
    }

    private static NumericChunk<T> ReadNumbers<T>(BinaryReader reader, ulong[] validity)
        where T : unmanaged, INumber<T>, IMinMaxValue<T> =>
        new(reader.ReadArray<T>(), validity, reader.ReadValue<T>(), reader.ReadValue<T>());

    private readonly struct NumberWriter(BinaryWriter writer) : INumericVisitor
    {
        public void Visit<T>(NumericChunk<T> chunk)
            where T : unmanaged, INumber<T>, IMinMaxValue<T>
        {
            writer.WriteArray(chunk.Values.Span);
            writer.WriteValue(chunk.Min);
            writer.WriteValue(chunk.Max);
        }
    }
}
