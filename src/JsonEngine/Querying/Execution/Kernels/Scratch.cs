using System.Buffers;
using System.Runtime.InteropServices;
using JsonEngine.Columns;

namespace JsonEngine.Querying.Kernels;

/// <summary>Lends arrays for the work on one segment and takes them all back at once, so a query makes no large garbage.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly List<(Array Array, Action<Array> Return)> _loans = [];

    /// <summary>An array of at least this length, holding anything.</summary>
    public T[] Rent<T>(int length)
        where T : unmanaged
    {
        var array = ArrayPool<T>.Shared.Rent(length);
        _loans.Add((array, static loan => ArrayPool<T>.Shared.Return((T[])loan)));
        return array;
    }

    /// <summary>An array whose first <paramref name="length"/> items are <paramref name="value"/>.</summary>
    public T[] Filled<T>(int length, T value = default)
        where T : unmanaged
    {
        var array = Rent<T>(length);
        array.AsSpan(0, length).Fill(value);
        return array;
    }

    public Memory<T> Take<T>(int length)
        where T : unmanaged => Rent<T>(length).AsMemory(0, length);

    public Memory<ulong> Copy(ReadOnlySpan<ulong> bits)
    {
        var copy = Take<ulong>(bits.Length);
        bits.CopyTo(copy.Span);
        return copy;
    }

    /// <summary>A bitmap with every row set.</summary>
    public Memory<ulong> AllRows(int rows)
    {
        var bits = Take<ulong>(Bits.WordsFor(rows));
        Bits.SetAll(bits.Span, rows);
        return bits;
    }

    /// <summary>Makes another's loans this one's.</summary>
    public void TakeOver(Scratch other)
    {
        _loans.AddRange(other._loans);
        other._loans.Clear();
    }

    public void Dispose()
    {
        foreach (var (array, giveBack) in CollectionsMarshal.AsSpan(_loans))
        {
            giveBack(array);
        }

        _loans.Clear();
    }
}
