using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace JsonEngine.Simd;

/// <summary>Accesses that only a debug build checks, for loops in which the check would be much of the work.</summary>
internal static class Unchecked
{
    [MethodImpl(Hot.Inline)]
    public static ref T At<T>(T[] array, nuint index)
    {
        Debug.Assert(index < (nuint)array.Length, "The index lies within the array.");
        return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), index);
    }

    /// <summary>The first of so many values, from an index on, as a vector is loaded from.</summary>
    [MethodImpl(Hot.Inline)]
    public static ref T At<T>(ReadOnlySpan<T> values, int index, int count)
    {
        Debug.Assert((ulong)(uint)index + (uint)count <= (uint)values.Length, "All of the values lie within the span.");
        return ref Unsafe.Add(ref MemoryMarshal.GetReference(values), (uint)index);
    }

    [MethodImpl(Hot.Inline)]
    public static T? As<T>(object? value)
        where T : class
    {
        Debug.Assert(value is null or T, "The caller knows the type.");
        return Unsafe.As<T>(value);
    }

    /// <summary>Asks for a value's line of the cache. Only a hint, so it does no harm if the value has moved.</summary>
    [MethodImpl(Hot.Inline)]
    public static unsafe void Prefetch<T>(in T value)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(in value));
        }
    }
}
