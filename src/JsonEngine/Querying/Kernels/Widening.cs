using System.Numerics;
using System.Runtime.CompilerServices;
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

        var converter = new Converter<T>(scratch.Take<T>(rows?.Count ?? chunk.Length).Span, rows);
        chunk.Accept(ref converter);
        return converter.Destination;
    }

    // Not TensorPrimitives: its generic layers run unoptimised for a process's first queries, many times slower than this.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Copy<T, TWide>(ReadOnlySpan<T> values, Span<TWide> destination)
        where T : unmanaged, INumber<T>
        where TWide : unmanaged, INumber<TWide>
    {
        destination = destination[..values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            destination[i] = TWide.CreateTruncating(values[i]);
        }
    }

    private readonly ref struct Converter<TWide>(Span<TWide> destination, Selection? rows) : INumericVisitor
        where TWide : unmanaged, INumber<TWide>
    {
        public Span<TWide> Destination { get; } = destination;

        public void Visit<T>(NumericChunk<T> chunk)
            where T : unmanaged, INumber<T>, IMinMaxValue<T> => Copy(rows is null ? chunk.Values.Span : rows.Pick(chunk), Destination);
    }
}
