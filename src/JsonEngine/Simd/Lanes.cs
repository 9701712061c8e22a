using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace JsonEngine.Simd;

internal static class Lanes
{
    /// <summary>Asks for a value's line of the cache. Only a hint, so it does no harm if the value has moved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch<T>(in T value)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(in value));
        }
    }
}
