using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;

namespace JsonEngine.Arrow;

/// <summary>Makes chunks of a leaf's byte arrays. A file's dictionary becomes the chunk's, so repeated texts are never looked at.</summary>
internal static class ParquetTexts
{
    public static TextChunk Decode(ColumnInfo column, LeafEntries entries, int rows, ReadOnlyMemory<ulong> validity)
    {
        var values = (ByteValues)entries.Values;
        var pool = TextsOf(column, entries.Leaf.Element.Annotation, values.Pool);
        if (values.IsAllPlain)
        {
            return new TextChunk(validity.IsEmpty ? pool : new TextPool(pool.Bytes, Spread(pool, rows, validity.Span)), null, validity);
        }

        if (values.IsAllDictionary && ArrowTexts.AreDistinct(pool))
        {
            return new TextChunk(pool, ParquetNumbers.Narrow(values.Codes, rows, validity), validity);
        }

        var builder = new ChunkBuilder(ColumnType.Text);
        for (int row = 0, next = 0; row < rows; row++)
        {
            if (validity.IsEmpty || Bits.Get(validity.Span, row))
            {
                builder.Add(pool[values.Codes[next++]], isEmbedded: false);
            }
            else
            {
                builder.AddNull();
            }
        }

        return (TextChunk)builder.Build();
    }

    private static TextPool TextsOf(ColumnInfo column, Annotation annotation, TextPool pool)
    {
        if (annotation is Annotation.Text or Annotation.Json)
        {
            return ArrowTexts.IsUtf8(pool.Bytes.Span, pool.Offsets.Span)
                ? pool
                : throw new InvalidDataException($"The column '{column}' has text that is not UTF-8.");
        }

        var texts = new ChunkBuilder(ColumnType.Text);
        for (int entry = 0; entry < pool.Count; entry++)
        {
            texts.Add(annotation switch
            {
                Annotation.Uuid => new Guid(pool[entry], bigEndian: true).ToString(),
                Annotation.Interval => Duration(pool[entry]),
                _ => Convert.ToBase64String(pool[entry]),
            });
        }

        return ((TextChunk)texts.Build()).Pool;
    }

    // In the form of ISO 8601. Months, days and milliseconds are counted apart, as none is a fixed number of the next.
    private static string Duration(ReadOnlySpan<byte> interval)
    {
        uint months = BinaryPrimitives.ReadUInt32LittleEndian(interval), days = BinaryPrimitives.ReadUInt32LittleEndian(interval[4..]);
        return FormattableString.Invariant($"P{months}M{days}DT{BinaryPrimitives.ReadUInt32LittleEndian(interval[8..]) / 1000m}S");
    }

    /// <summary>The pool's offsets with an empty entry for each missing value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Spread(TextPool pool, int rows, ReadOnlySpan<ulong> validity)
    {
        var ends = pool.Offsets.Span;
        var offsets = new int[rows + 1];
        for (int row = 0, next = 0; row < rows; row++)
        {
            offsets[row + 1] = ends[next += Bits.Get(validity, row) ? 1 : 0];
        }

        return offsets;
    }
}
