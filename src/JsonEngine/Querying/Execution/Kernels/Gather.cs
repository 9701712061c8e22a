using System.Runtime.CompilerServices;

namespace JsonEngine.Querying.Kernels;

internal static class Gather
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Copy<T>(ReadOnlySpan<T> source, ReadOnlySpan<int> indexes, Span<T> destination)
        where T : unmanaged
    {
        destination = destination[..indexes.Length];
        for (int i = 0; i < indexes.Length; i++)
        {
            destination[i] = source[indexes[i]];
        }
    }

    /// <summary>Writes 0, 1, 2 and so on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Count(Span<int> indexes)
    {
        for (int i = 0; i < indexes.Length; i++)
        {
            indexes[i] = i;
        }
    }

    /// <summary>The reverse of <see cref="Copy"/>: puts each value at its index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scatter<T>(ReadOnlySpan<T> source, ReadOnlySpan<int> indexes, Span<T> destination)
        where T : unmanaged
    {
        source = source[..indexes.Length];
        for (int i = 0; i < indexes.Length; i++)
        {
            destination[indexes[i]] = source[i];
        }
    }
}
