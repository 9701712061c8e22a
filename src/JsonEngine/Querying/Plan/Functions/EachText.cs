using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Functions;

/// <summary>Applies a function of a text to a chunk: once an entry where there is a dictionary, or else once a live row.</summary>
internal static class EachText
{
    /// <summary>False for a missing result.</summary>
    public delegate bool NumberOf<T>(ReadOnlySpan<byte> utf8, out T value);

    /// <summary>False for a missing result.</summary>
    public delegate bool TextOf(ReadOnlySpan<byte> utf8, ArrayBufferWriter<byte> result);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Chunk ToNumbers<T>(Chunk operand, Evaluator rows, NumberOf<T> convert)
        where T : unmanaged, INumber<T>, IMinMaxValue<T>
    {
        if (operand is not TextChunk texts)
        {
            return new NullChunk(operand.Length);
        }

        var present = Wanted(texts, rows);
        var words = present.Span;
        T[] results = rows.Scratch.Filled<T>(texts.Length), ofEntry = rows.Scratch.Rent<T>(texts.Pool.Count);
        var states = rows.Scratch.Filled<Entry>(texts.Pool.Count);
        var codes = texts.Codes is null ? [] : Widening.As<int>(texts.Codes, rows.Scratch);
        for (int row = 0; row < texts.Length; row++)
        {
            if (Bits.Get(words, row))
            {
                int entry = codes.IsEmpty ? row : codes[row];
                if (states[entry] == Entry.Unseen)
                {
                    states[entry] = convert(texts.Pool[entry], out ofEntry[entry]) ? Entry.Converted : Entry.Failed;
                }

                results[row] = states[entry] == Entry.Converted ? ofEntry[entry] : default;
                words[row >> 6] ^= (states[entry] == Entry.Converted ? 0UL : 1UL) << row;
            }
        }

        return NumericChunks.Wrap<T>(results.AsMemory(0, texts.Length), ValidityOf(present, texts.Length));
    }

    /// <summary>The result is a dictionary, since a function of texts is mostly there to be grouped by.</summary>
    public static Chunk ToTexts(Chunk operand, Evaluator rows, TextOf convert)
    {
        var results = new TextInterner();
        var result = new ArrayBufferWriter<byte>();
        var codes = ToNumbers(operand, rows, (ReadOnlySpan<byte> text, out int code) =>
        {
            result.ResetWrittenCount();
            code = convert(text, result) ? results.Intern(result.WrittenSpan) : -1;
            return code >= 0;
        });
        return results.Count == 0 ? new NullChunk(operand.Length) : new TextChunk(results.ToPool(), (NumericChunk)codes, codes.Validity);
    }

    /// <summary>The live rows that have a value, as a mask that is the caller's to change.</summary>
    public static Memory<ulong> Wanted(Chunk values, Evaluator rows)
    {
        var wanted = rows.CopyLive();
        Masks.KeepPresent(wanted.Span, values);
        return wanted;
    }

    public static ReadOnlyMemory<ulong> ValidityOf(Memory<ulong> present, int rows) => Bits.Count(present.Span) < rows ? present : default;

    private enum Entry : byte
    {
        Unseen,
        Converted,
        Failed,
    }
}
