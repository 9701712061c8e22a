using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Simd;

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

    private readonly ref struct Converter<TWide>(Span<TWide> destination, Selection? rows, int start) : INumericVisitor
        where TWide : unmanaged, INumber<TWide>
    {
        public Span<TWide> Destination { get; } = destination;

        public void Visit<T>(NumericChunk<T> chunk)
            where T : unmanaged, INumber<T>, IMinMaxValue<T> =>
            WideCopy.Copy(rows is null ? chunk.Values.Span.Slice(start, Destination.Length) : rows.Pick(chunk), Destination);
    }
}
