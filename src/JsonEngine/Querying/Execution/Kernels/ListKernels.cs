using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JsonEngine.Columns;

namespace JsonEngine.Querying.Kernels;

/// <summary>Goes between the rows of a list column and the rows of its elements.</summary>
internal static class ListKernels
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static NumericChunk Lengths(ListChunk list, Scratch scratch)
    {
        var lengths = scratch.Take<int>(list.Length);
        var offsets = list.Offsets.Span;
        var starts = MemoryMarshal.Cast<int, Vector<int>>(offsets[..^1]);
        var ends = MemoryMarshal.Cast<int, Vector<int>>(offsets[1..]);
        var differences = MemoryMarshal.Cast<int, Vector<int>>(lengths.Span);
        for (int i = 0; i < differences.Length; i++)
        {
            differences[i] = ends[i] - starts[i];
        }

        for (int row = differences.Length * Vector<int>.Count; row < list.Length; row++)
        {
            lengths.Span[row] = offsets[row + 1] - offsets[row];
        }

        return NumericChunks.Wrap<int>(lengths, list.Validity);
    }

    /// <summary>The row that holds each element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ReadOnlySpan<int> Owners(ListChunk list, Scratch scratch)
    {
        // Of the rows that start at an element the last one holds it, since the others are empty. No branch depends on a length.
        int count = list.Elements.RowCount;
        int[] owners = scratch.Filled<int>(count + 1);
        var starts = list.Offsets.Span[..^1];
        for (int row = 0; row < starts.Length; row++)
        {
            owners[starts[row]] = row;
        }

        for (int element = 0, owner = 0; element < count; element++)
        {
            int lead = owners[element] - owner;
            owners[element] = owner += lead & ~(lead >> 31);
        }

        return owners.AsSpan(0, count);
    }

    /// <summary>Makes <paramref name="elements"/> the mask of those that the given rows hold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ElementsOf(ReadOnlySpan<ulong> rows, ReadOnlySpan<int> owners, Span<ulong> elements)
    {
        for (int word = 0; word < elements.Length; word++)
        {
            var next = owners.Slice(word << 6, Math.Min(64, owners.Length - (word << 6)));
            ulong bits = 0;
            for (int bit = 0; bit < next.Length; bit++)
            {
                bits |= (rows[next[bit] >> 6] >> next[bit] & 1) << bit;
            }

            elements[word] = bits;
        }
    }

    /// <summary>Makes <paramref name="rows"/> the mask of those that hold one of the given elements.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void OwnersOf(ReadOnlySpan<int> elements, ReadOnlySpan<int> owners, Span<ulong> rows)
    {
        rows.Clear();
        foreach (int element in elements)
        {
            Bits.Set(rows, owners[element]);
        }
    }

    /// <summary>A small number for each row that is equal just for equal lists. Null unless they are few, and of repeating texts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static NumericChunk? TryNumber(ListChunk lists, Scratch scratch)
    {
        const int Cells = 1 << 14;
        if (lists.Elements is not { Chunks: [TextChunk { Codes: { } entries, Embedded.IsEmpty: true, HasNulls: false } texts] }
            || !lists.Elements.Validity.IsEmpty)
        {
            return null;
        }

        // For each list so far and each text, the number of the list that is longer by that text. The empty list is 0.
        int[] longer = scratch.Filled<int>(Cells), numbers = scratch.Filled<int>(lists.Length);
        ReadOnlySpan<int> owners = Owners(lists, scratch), codes = Widening.As<int>(entries, scratch);
        int width = texts.Pool.Count, count = 1;
        for (int element = 0; element < codes.Length; element++)
        {
            ref int number = ref numbers[owners[element]];
            long cell = ((long)number * width) + codes[element];
            if (cell >= Cells)
            {
                return null;
            }

            number = longer[cell] = longer[cell] == 0 ? count++ : longer[cell];
        }

        return new NumericChunk<int>(numbers.AsMemory(0, lists.Length), lists.Validity, 0, count - 1);
    }
}
