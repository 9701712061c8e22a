using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Lambdas;

/// <summary>Packs what a lambda reads of a row into one word, alike in all segments of a run. Code 0 is a missing value.</summary>
internal sealed class InputPacker(IReadOnlyList<ColumnRead> reads)
{
    public const int Bits = 62;

    private const int TextBits = 10;

    private readonly TextInterner _texts = new();

    /// <summary>The inputs of the rows from a multiple of 64 on. There are at most a few hundred.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Pack(Digit[] digits, int start, Span<ulong> inputs)
    {
        Span<long> codes = stackalloc long[inputs.Length];
        inputs.Clear();
        foreach (var digit in digits)
        {
            digit.Read(start, codes);
            TensorPrimitives.ShiftLeft(inputs, digit.Bits, inputs);
            TensorPrimitives.BitwiseOr(inputs, MemoryMarshal.Cast<long, ulong>(codes), inputs);
        }
    }

    /// <summary>The digits of a segment's inputs, numbers last. Null if one does not fit.</summary>
    public Digit[]? DigitsOf(Evaluator rows)
    {
        int numbers = reads.Count(read => FixedBitsOf(read) == 0), left = Bits - reads.Sum(FixedBitsOf);
        Digit?[] digits = left <= numbers ? [null] : [.. reads.OrderByDescending(FixedBitsOf)
            .Select(read => DigitOf(rows.Evaluate(read.Key), FixedBitsOf(read) is > 0 and var few ? few : left / numbers))];
        return digits.Contains(null) ? null : [.. digits.OfType<Digit>()];
    }

    // Numbers share what the others leave.
    private static int FixedBitsOf(ColumnRead read) => read.Key.Type switch
    {
        ColumnType.Text or ColumnType.Json => TextBits,
        ColumnType.Boolean or ColumnType.Object => 3,
        _ => 0,
    };

    private Digit? DigitOf(Chunk chunk, int bits) => chunk switch
    {
        NumericChunk numbers when WholeRange.Of(numbers)?.IsWithin((1L << (bits - 1)) - 1) == true => new(chunk, numbers, null, bits),
        TextChunk { Codes: { } codes, Embedded.IsEmpty: true } texts when TryNumber(texts.Pool) is { } ids => new(chunk, codes, ids, bits),
        ObjectChunk or NullChunk => new(chunk, null, null, bits),
        _ => null,
    };

    private long[]? TryNumber(TextPool pool)
    {
        const int Most = (1 << TextBits) - 1;
        lock (_texts)
        {
            long[] ids = new long[Math.Min(pool.Count, Most)];
            for (int entry = 0; entry < ids.Length && _texts.Count < Most; entry++)
            {
                ids[entry] = _texts.Intern(pool[entry]) + 1;
            }

            return _texts.Count < Most ? ids : null;
        }
    }

    /// <summary>One value of a row: a number, a text by the codes of its entries, or only whether it is there.</summary>
    internal sealed record Digit(Chunk Chunk, NumericChunk? Values, long[]? CodesByEntry, int Bits)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Read(int start, Span<long> codes)
        {
            if (Values is null)
            {
                codes.Clear();
            }
            else
            {
                Widening.Copy(Values, start, codes);
            }

            if (CodesByEntry is { } byEntry)
            {
                foreach (ref long code in codes)
                {
                    code = byEntry[code];
                }
            }
            else
            {
                TensorPrimitives.Add(codes, 1L << (Bits - 1), codes);
            }

            if (Chunk.HasNulls)
            {
                ArithmeticKernels.ZeroMissing(codes, Chunk.Validity.Span.Slice(start >> 6, Columns.Bits.WordsFor(codes.Length)));
            }
        }
    }
}
