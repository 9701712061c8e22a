using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Ordering;

/// <summary>
/// One sort key of several segments, spelt in 64-bit words that order as the values do, so that sorting compares only integers.
/// A number is one word, and a text has one for every seven bytes. A missing value is least, and NaN comes next.
/// </summary>
internal sealed class KeyWords : INumericVisitor
{
    private const int BytesPerWord = 7;

    // In a text's word, the last byte is one more than the number of bytes that are left, or this if they do not all fit.
    private const byte MoreBytes = BytesPerWord + 2;

    private readonly Chunk[] _chunks;
    private readonly ulong _flip;
    private readonly bool _isText;
    private bool _isFloating;
    private long _least = long.MaxValue;

    public KeyWords(SortKey key, Chunk[] chunksByPart)
    {
        (_chunks, _flip, _isText) = (chunksByPart, key.Descending ? ulong.MaxValue : 0, key.Value.Type.IsText());
        var self = this;
        foreach (var chunk in chunksByPart)
        {
            (chunk as NumericChunk)?.Accept(ref self);
        }
    }

    /// <summary>Whether values that share their first word are always equal.</summary>
    public bool IsOneWord => !_isText && _least != long.MinValue;

    // An integer's word counts from just below the least one, which keeps the words close and leaves zero for the missing value.
    private long Floor => _least == long.MinValue ? _least : _least - 1;

    /// <summary>Whether values that share their word at this depth can differ in the next.</summary>
    public bool Continues(ulong word, int depth) =>
        _isText ? (byte)(word ^ _flip) == MoreBytes : depth == 0 && word == _flip && _least == long.MinValue;

    /// <summary>The first word of each selected row of a part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void First(int part, Selection rows, Span<ulong> words, Scratch scratch)
    {
        var chunk = _chunks[part];
        ulong flip = _flip;
        switch (chunk)
        {
            case NumericChunk numbers when _isFloating:
                var doubles = Widening.As<double>(numbers, scratch, rows);
                for (int i = 0; i < doubles.Length; i++)
                {
                    words[i] = Of(doubles[i]) ^ flip;
                }

                break;
            case NumericChunk numbers:
                var integers = Widening.As<long>(numbers, scratch, rows);
                long floor = Floor;
                var vectors = MemoryMarshal.Cast<long, Vector<long>>(integers);
                var to = MemoryMarshal.Cast<ulong, Vector<long>>(words);
                for (int i = 0; i < vectors.Length; i++)
                {
                    to[i] = (vectors[i] - new Vector<long>(floor)) ^ new Vector<long>((long)flip);
                }

                for (int i = vectors.Length * Vector<long>.Count; i < integers.Length; i++)
                {
                    words[i] = (ulong)(integers[i] - floor) ^ flip;
                }

                break;
            case TextChunk { Codes: { } codes } texts when texts.Pool.Count <= rows.Count:
                var byEntry = scratch.Take<ulong>(texts.Pool.Count).Span;
                for (int entry = 0; entry < byEntry.Length; entry++)
                {
                    byEntry[entry] = Of(texts.Pool[entry]) ^ flip;
                }

                Gather.Copy(byEntry, Widening.As<int>(codes, scratch, rows), words);
                break;
            default:
                var selected = rows.Rows;
                for (int i = 0; i < selected.Length; i++)
                {
                    words[i] = At(new RowId(part, selected[i]), 0);
                }

                return;
        }

        rows.MarkMissing(chunk, words, flip);
    }

    /// <summary>One row's word. Its word before this one must be one that <see cref="Continues"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong At(RowId id, int depth) => _flip ^ _chunks[id.Part] switch
    {
        var chunk when chunk.IsNull(id.Row) => 0,
        TextChunk texts => Of(texts.GetUtf8(id.Row)[(depth * BytesPerWord)..]),
        NumericChunk numbers when depth == 0 => _isFloating ? Of(numbers.GetDouble(id.Row)) : (ulong)(numbers.GetInt64(id.Row) - Floor),
        _ => 1,
    };

    void INumericVisitor.Visit<T>(NumericChunk<T> chunk)
    {
        _isFloating |= typeof(T) == typeof(double);
        _least = typeof(T) == typeof(double) ? _least : Math.Min(_least, long.CreateTruncating(chunk.Min));
    }

    // Flipping the sign bit of a positive double, and all bits of a negative one, orders them as integers. Adding zero turns -0 into 0.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Of(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value + 0.0);
        return double.IsNaN(value) ? 1 : (ulong)(bits ^ (bits >> 63 | long.MinValue));
    }

    /// <summary>A text's first word. Texts whose words differ are in the order of those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Of(ReadOnlySpan<byte> text)
    {
        if (text.Length > BytesPerWord && BinaryPrimitives.ReadUInt64BigEndian(text) is var ascii && (ascii & 0x8080808080808000) == 0)
        {
            return ascii & ~0xFFUL | MoreBytes;
        }

        ulong word = (ulong)Math.Min(text.Length + 1, MoreBytes);
        for (int i = 0; i < Math.Min(text.Length, BytesPerWord); i++)
        {
            word |= BitOperations.RotateRight((ulong)TextKernels.Rank(text[i]), 8 * (i + 1));
        }

        return word;
    }
}
