using System.Numerics;
using System.Runtime.CompilerServices;

namespace JsonEngine.Simd;

/// <summary>Copies numbers into another type, a vector at a time where that is wider.</summary>
internal static class WideCopy
{
    // Not TensorPrimitives: its generic layers run unoptimised for a process's first queries, many times slower than this.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Copy<T, TWide>(ReadOnlySpan<T> values, Span<TWide> destination)
        where T : unmanaged, INumber<T>
        where TWide : unmanaged, INumber<TWide>
    {
        destination = destination[..values.Length];
        int done = 0;
        if (Unsafe.SizeOf<T>() < Unsafe.SizeOf<TWide>() && Unsafe.SizeOf<TWide>() >= sizeof(int))
        {
            for (; done <= values.Length - Vector<T>.Count; done += Vector<T>.Count)
            {
                var vector = Vector.LoadUnsafe(in Unchecked.At(values, done, Vector<T>.Count));
                ref TWide to = ref Unchecked.At<TWide>(destination, done, Vector<T>.Count);
                if (typeof(T) == typeof(byte))
                {
                    Store(Vector.WidenLower(vector.As<T, byte>()), ref to);
                    Store(Vector.WidenUpper(vector.As<T, byte>()), ref Unsafe.Add(ref to, Vector<ushort>.Count));
                }
                else if (typeof(T) == typeof(ushort))
                {
                    Store(vector.As<T, ushort>(), ref to);
                }
                else
                {
                    Store(vector.As<T, int>(), ref to);
                }
            }
        }

        for (int i = done; i < values.Length; i++)
        {
            destination[i] = TWide.CreateTruncating(values[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<TWide>(Vector<ushort> values, ref TWide to)
    {
        Store(Vector.WidenLower(values).As<uint, int>(), ref to);
        Store(Vector.WidenUpper(values).As<uint, int>(), ref Unsafe.Add(ref to, Vector<int>.Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<TWide>(Vector<int> values, ref TWide to)
    {
        if (typeof(TWide) == typeof(int))
        {
            values.As<int, TWide>().StoreUnsafe(ref to);
            return;
        }

        Wide<TWide>(Vector.WidenLower(values)).StoreUnsafe(ref to);
        Wide<TWide>(Vector.WidenUpper(values)).StoreUnsafe(ref to, (nuint)Vector<long>.Count);
    }

    // Few processors convert longs to doubles. Near 1.5 * 2^52 doubles are one apart, so adding to their bits adds to their value.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<TWide> Wide<TWide>(Vector<long> small)
    {
        var origin = new Vector<double>(3L << 51);
        return typeof(TWide) == typeof(double)
            ? ((small + origin.As<double, long>()).As<long, double>() - origin).As<double, TWide>()
            : small.As<long, TWide>();
    }
}
