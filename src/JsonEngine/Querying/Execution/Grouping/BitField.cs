using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Grouping;

/// <summary>Where one key's code lies among the words of a combination.</summary>
internal sealed class BitField(int word, int shift, int bits)
{
    private ulong Mask => (1UL << bits) - 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(ReadOnlySpan<ulong> codes, Span<ulong> words, int width)
    {
        for (int i = 0; i < codes.Length; i++)
        {
            words[(i * width) + word] |= codes[i] << shift;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ReadOnlySpan<ulong> words, int width, Span<ulong> codes)
    {
        for (int i = 0; i < codes.Length; i++)
        {
            codes[i] = words[(i * width) + word] >> shift & Mask;
        }
    }

    /// <summary>The numbers that the codes stand for when they count from 1 at the range's least, in one pass.</summary>
    public NumericChunk ReadNumbers(ReadOnlySpan<ulong> words, int width, WholeRange range) => range switch
    {
        { Min: >= 0, Max: <= byte.MaxValue } => ReadNumbers<byte>(words, width, range),
        { Min: >= 0, Max: <= ushort.MaxValue } => ReadNumbers<ushort>(words, width, range),
        { Min: >= int.MinValue, Max: <= int.MaxValue } => ReadNumbers<int>(words, width, range),
        _ => ReadNumbers<long>(words, width, range),
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private NumericChunk<T> ReadNumbers<T>(ReadOnlySpan<ulong> words, int width, WholeRange range)
        where T : unmanaged, INumber<T>, IMinMaxValue<T>
    {
        T[] values = HugePages.Allocate<T>(words.Length / width);
        ulong[]? present = null;
        (ulong mask, long origin, int down) = (Mask, range.Min - 1, shift);
        for (int i = 0, at = word; i < values.Length; i++, at += width)
        {
            ulong code = words[at] >> down & mask;
            values[i] = T.CreateTruncating((long)code + origin);
            if (code == 0)
            {
                values[i] = T.Zero;
                (present ??= Bits.All(values.Length))[i >> 6] &= ~(1UL << i);
            }
        }

        return new(values, present, T.CreateTruncating(range.Min), T.CreateTruncating(range.Max));
    }
}
