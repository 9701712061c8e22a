using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Grouping;

internal sealed class NumberCoding(bool isFloating, RunSettings settings) : InternedCoding(width: 1, settings)
{
    /// <summary>Each selected value as 64 bits that are equal exactly when <see cref="double.Equals(double)"/> says so.</summary>
    public static ReadOnlySpan<long> BitsOf(NumericChunk chunk, bool isFloating, Selection rows, Scratch scratch) =>
        isFloating ? Canonical(Widening.As<double>(chunk, scratch, rows), scratch) : Widening.As<long>(chunk, scratch, rows);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Chunk Decode(Span<ulong> codes)
    {
        var validity = ValidityOf(codes);
        foreach (ref ulong code in codes)
        {
            code = code == 0 ? 0 : Known[(int)code - 1][0];
        }

        return isFloating
            ? NumericChunks.Wrap<double>(MemoryMarshal.Cast<ulong, double>(codes).ToArray(), validity)
            : NumericChunks.Narrow<long>(MemoryMarshal.Cast<ulong, long>(codes), validity);
    }

    // A run of equal values, as times have, is looked up once.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Begin(KeyCodes codes)
    {
        var bits = BitsOf((NumericChunk)codes.Chunk, isFloating, codes.Rows, codes.Scratch);
        Span<ulong> positions = codes.Values, runs = codes.Scratch.Take<ulong>(bits.Length).Span;
        int last = 0;
        for (int i = 0; i < bits.Length; i++)
        {
            last += i > 0 && bits[i] != bits[i - 1] ? 1 : 0;
            (runs[last], positions[i]) = ((ulong)bits[i], (uint)last);
        }

        codes.Pending = new KeyBatch(runs[..(last + 1)], 1, [], codes.Scratch);
    }

    // Adding zero turns -0 into 0.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<long> Canonical(ReadOnlySpan<double> numbers, Scratch scratch)
    {
        var bits = scratch.Take<long>(numbers.Length).Span;
        for (int i = 0; i < bits.Length; i++)
        {
            bits[i] = BitConverter.DoubleToInt64Bits(double.IsNaN(numbers[i]) ? double.NaN : numbers[i] + 0.0);
        }

        return bits;
    }
}
