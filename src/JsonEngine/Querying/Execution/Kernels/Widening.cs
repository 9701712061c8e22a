using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JsonEngine.Columns;

namespace JsonEngine.Querying.Kernels;

/// <summary>Gives a chunk's values in the one type that a calculation works in, whatever they are stored as.</summary>
internal static class Widening
{
    /// <summary>The values of all rows, or of the selected ones.</summary>
    public static ReadOnlySpan<T> As<T>(NumericChunk chunk, Scratch scratch, Selection? rows = null)
        where T : unmanaged, INumber<T>, IMinMaxValue<T>
    {
        if (chunk is NumericChunk<T> same)
        {
            return rows is null ? same.Values.Span : rows.Pick(same);
        }

        var converter = new Converter<T>(scratch.Take<T>(rows?.Count ?? chunk.Length).Span, rows, 0);
        chunk.Accept(ref converter);
        return converter.Destination;
    }

    /// <summary>Fills the destination with the values from a row on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy<T>(NumericChunk chunk, int start, Span<T> destination)
        where T : unmanaged, INumber<T>
    {
        var converter = new Converter<T>(destination, null, start);
        chunk.Accept(ref converter);
    }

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
                // Both ends are in bounds: the spans are equally long, and a vector of values is left.
                var vector = Vector.LoadUnsafe(in MemoryMarshal.GetReference(values), (nuint)done);
                ref TWide to = ref Unsafe.Add(ref MemoryMarshal.GetReference(destination), done);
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

    private readonly ref struct Converter<TWide>(Span<TWide> destination, Selection? rows, int start) : INumericVisitor
        where TWide : unmanaged, INumber<TWide>
    {
        public Span<TWide> Destination { get; } = destination;

        public void Visit<T>(NumericChunk<T> chunk)
            where T : unmanaged, INumber<T>, IMinMaxValue<T> =>
            Copy(rows is null ? chunk.Values.Span.Slice(start, Destination.Length) : rows.Pick(chunk), Destination);
    }
}
