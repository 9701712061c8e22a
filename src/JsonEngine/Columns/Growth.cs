using System.Runtime.CompilerServices;

namespace JsonEngine.Columns;

internal static class Growth
{
    /// <summary>Makes an array at least so long, doubling it so that appending stays linear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Ensure<T>(ref T[] array, long length)
    {
        if (length > array.Length)
        {
            Grow(ref array, length);
        }
    }

    /// <summary>A length that an array can have.</summary>
    public static int Checked(long length) => length <= Array.MaxLength
        ? (int)length
        : throw new InsufficientMemoryException(
            $"One column needs {length:N0} items in a single array, more than .NET allows. Narrow the query.");

    private static void Grow<T>(ref T[] array, long length) =>
        Array.Resize(ref array, (int)Math.Clamp(array.Length * 2L, Checked(length), Array.MaxLength));
}
