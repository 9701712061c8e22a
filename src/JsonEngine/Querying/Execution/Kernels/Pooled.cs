using System.Buffers;
using System.Diagnostics;
using System.Numerics;
using JsonEngine.Columns;

namespace JsonEngine.Querying.Kernels;

/// <summary>Arrays that grow through a whole query. They come from the pool, since a fresh one costs a page fault every 4 KB.</summary>
internal static class Pooled
{
    private const int Longest = 1 << 30;

    /// <summary>An array that holds anything, at least so long.</summary>
    public static T[] PowerOfTwo<T>(long length)
        where T : unmanaged
    {
        var array = length <= Longest
            ? ArrayPool<T>.Shared.Rent((int)Math.Max(length, 1))
            : throw new InsufficientMemoryException($"The groups need {length:N0} items in a single array. Narrow the query.");
        Debug.Assert(BitOperations.IsPow2(array.Length), "The shared pool's sizes double.");
        return HugePages.Advise(array);
    }

    /// <summary>Makes an array at least so long. Only its first <paramref name="keep"/> items stay.</summary>
    public static void Ensure<T>(ref T[] array, long length, int keep)
        where T : unmanaged
    {
        if (length > array.Length)
        {
            var longer = PowerOfTwo<T>(length);
            Array.Copy(array, longer, keep);
            Return(ref array);
            array = longer;
        }
    }

    /// <summary>Makes an array at least so long, with zeros after what it held.</summary>
    public static void EnsureZeroed<T>(ref T[] array, long length)
        where T : unmanaged
    {
        int known = array.Length;
        Ensure(ref array, length, known);
        Array.Clear(array, known, array.Length - known);
    }

    public static void Return<T>(ref T[] array)
        where T : unmanaged
    {
        ArrayPool<T>.Shared.Return(array);
        array = [];
    }
}
