using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Simd;

namespace JsonEngine.Querying.Kernels;

/// <summary>Filters dictionary codes and small integers by a verdict on each value that they can have.</summary>
internal static class CodeKernels
{
    // So many vector comparisons cost about as much as one look-up a row.
    private const int MostRuns = 4;

    /// <summary>Keeps the rows with a value whose verdict is 1. The first verdict is that of <paramref name="least"/>.</summary>
    public static void KeepListed(
        Span<ulong> mask, NumericChunk codes, ReadOnlySpan<byte> verdicts, long least, Scratch scratch, VectorWidth width)
    {
        Span<int> edges = stackalloc int[2 * MostRuns];
        int count = 0;
        for (int at = 0; verdicts[at..].IndexOf((byte)1) is >= 0 and var gap; count += 2)
        {
            if (count == edges.Length)
            {
                Masks.KeepPresent(mask, codes);
                var looker = new Looker(mask, verdicts, least);
                codes.Accept(ref looker);
                return;
            }

            edges[count] = at += gap;
            edges[count + 1] = at = verdicts[at..].IndexOf((byte)0) is >= 0 and var length ? at + length : verdicts.Length;
        }

        if (count == 2)
        {
            new ValueRange(least + edges[0], least + edges[1] - 1, 0, 0).Narrow(mask, codes, width);
            return;
        }

        Span<ulong> all = scratch.Copy(mask).Span, passing = scratch.Take<ulong>(mask.Length).Span;
        mask.Clear();
        for (int edge = 0; edge < count; edge += 2)
        {
            all.CopyTo(passing);
            new ValueRange(least + edges[edge], least + edges[edge + 1] - 1, 0, 0).Narrow(passing, codes, width);
            Masks.Add(mask, passing);
        }
    }

    private readonly ref struct Looker(Span<ulong> mask, ReadOnlySpan<byte> verdicts, long least) : INumericVisitor
    {
        private readonly Span<ulong> _mask = mask;
        private readonly ReadOnlySpan<byte> _verdicts = verdicts;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Visit<T>(NumericChunk<T> chunk)
            where T : unmanaged, INumber<T>, IMinMaxValue<T>
        {
            var values = chunk.Values.Span;
            var verdicts = _verdicts;
            for (int word = 0; word < _mask.Length; word++)
            {
                ulong hits = 0;
                for (ulong bits = _mask[word]; bits != 0; bits &= bits - 1)
                {
                    int bit = BitOperations.TrailingZeroCount(bits);
                    hits |= (ulong)verdicts[(int)(long.CreateTruncating(values[(word << 6) + bit]) - least)] << bit;
                }

                _mask[word] = hits;
            }
        }
    }
}
