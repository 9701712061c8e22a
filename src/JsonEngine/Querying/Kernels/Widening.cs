using System.Numerics;
using System.Numerics.Tensors;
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
            return rows is null ? same.Values.Span : rows.Pick(same.Values.Span);
        }

        var converter = new Converter<T>(scratch.Take<T>(rows?.Count ?? chunk.Length).Span, rows);
        chunk.Accept(ref converter);
        return converter.Destination;
    }

    private readonly ref struct Converter<TWide>(Span<TWide> destination, Selection? rows) : INumericVisitor
        where TWide : unmanaged, INumber<TWide>
    {
        public Span<TWide> Destination { get; } = destination;

        public void Visit<T>(NumericChunk<T> chunk)
            where T : unmanaged, INumber<T>, IMinMaxValue<T> =>
            TensorPrimitives.ConvertTruncating(rows is null ? chunk.Values.Span : rows.Pick(chunk.Values.Span), Destination);
    }
}
