using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JsonEngine.Storage;

namespace JsonEngine.Columns;

/// <summary>The first touch of each 4 KB page is a fault, and in a virtual machine those can cost more than the work on the page.</summary>
internal static class HugePages
{
    public const int Bytes = 2 << 20;

    /// <summary>An array that is not cleared.</summary>
    public static T[] Allocate<T>(int length)
        where T : unmanaged => Advise(GC.AllocateUninitializedArray<T>(length));

    /// <summary>Asks Linux to back an array with huge pages. Only a hint: where it is refused, the pages are small.</summary>
    public static T[] Advise<T>(T[] array)
        where T : unmanaged
    {
        if (OperatingSystem.IsLinux() && (nint)array.Length * Unsafe.SizeOf<T>() is >= Bytes and var bytes)
        {
            nint start = AddressOf(array), first = (start + Bytes - 1) & -Bytes, last = (start + bytes) & -Bytes;
            _ = last > first ? Libc.Madvise(first, last - first, Libc.UseHugePages) : 0;
        }

        return array;
    }

    /// <summary>Where an array lies now. The collector seldom moves a large one, so this is good for hints.</summary>
    public static nint AddressOf<T>(T[] array) => Marshal.UnsafeAddrOfPinnedArrayElement(array, 0);
}
