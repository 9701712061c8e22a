using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;
using Apache.Arrow;
using Apache.Arrow.Types;
using JsonEngine.Columns;

namespace JsonEngine.Arrow;

/// <summary>Makes chunks of Arrow's strings. Binary values become Base64.</summary>
internal static class ArrowTexts
{
    private delegate ReadOnlySpan<byte> BytesAt(int row);

    public static TextChunk Decode(ColumnInfo column, ArrayData data, ReadOnlyMemory<ulong> validity)
    {
        var type = ArrowBuffers.TypeOf(data);
        if (type.TypeId is ArrowTypeId.String or ArrowTypeId.LargeString)
        {
            var bytes = data.Buffers[2].Memory;
            var offsets = ArrowBuffers.Offsets(column, data, bytes.Length);
            var pool = new TextPool(bytes, offsets);
            return offsets.Span[0] == 0 && ArrowBuffers.AreEmptyWhereMissing(offsets.Span, validity.Span)
                && IsUtf8(bytes.Span, offsets.Span)
                ? new TextChunk(pool, null, validity)
                : Copy(row => pool[row], isBinary: false);
        }

        return ArrowArrayFactory.BuildArray(
            new ArrayData(type, data.Length, data.NullCount, 0, data.Buffers, data.Children, data.Dictionary)) switch
        {
            BinaryViewArray values => Copy(values.GetBytes, isBinary: values is not StringViewArray),
            BinaryArray values => Copy(values.GetBytes, isBinary: true),
            LargeBinaryArray values => Copy(values.GetBytes, isBinary: true),
            Apache.Arrow.Arrays.FixedSizeBinaryArray values => Copy(values.GetBytes, isBinary: true),
            _ => throw StoredValues.Unsupported(column, type.Name),
        };

        TextChunk Copy(BytesAt bytesAt, bool isBinary)
        {
            var builder = new ChunkBuilder(ColumnType.Text);
            for (int row = 0; row < data.Length; row++)
            {
                if (!validity.IsEmpty && !Bits.Get(validity.Span, row))
                {
                    builder.AddNull();
                }
                else if (isBinary)
                {
                    builder.Add(Convert.ToBase64String(bytesAt(row)));
                }
                else
                {
                    var text = bytesAt(row);
                    builder.Add(
                        Utf8.IsValid(text) ? text : throw new InvalidDataException($"The column '{column}' has text that is not UTF-8."),
                        false);
                }
            }

            return (TextChunk)builder.Build();
        }
    }

    /// <summary>Whether no two entries are alike, as a chunk's dictionary needs and neither format promises.</summary>
    public static bool AreDistinct(TextPool pool)
    {
        var interner = new TextInterner();
        return Enumerable.Range(0, pool.Count).All(entry => interner.Intern(pool[entry]) == entry);
    }

    // Each text is valid when all are valid end to end, and none starts in the middle of a character.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool IsUtf8(ReadOnlySpan<byte> bytes, ReadOnlySpan<int> offsets)
    {
        bytes = bytes[..offsets[^1]];
        if (Ascii.IsValid(bytes))
        {
            return true;
        }

        foreach (int offset in offsets)
        {
            if (offset < bytes.Length && (bytes[offset] & 0xC0) == 0x80)
            {
                return false;
            }
        }

        return Utf8.IsValid(bytes);
    }
}
