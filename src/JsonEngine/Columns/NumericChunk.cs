using System.Numerics;

namespace JsonEngine.Columns;

/// <summary>
/// Numbers, booleans (0 or 1), times (<see cref="DateTimeOffset.UtcTicks"/>) or dictionary codes, stored as byte,
/// ushort, int, long or double: the narrowest that holds this segment's values. A number column whose values are
/// all whole and within ±2^53 may be stored as integers.
/// </summary>
internal abstract class NumericChunk(int length, ReadOnlyMemory<ulong> validity) : Chunk(length, validity)
{
    public abstract long GetInt64(int row);

    public abstract double GetDouble(int row);

    /// <summary>Some rows, from a multiple of 64 on.</summary>
    public abstract NumericChunk Slice(int start, int length);

    /// <summary>Calls the visitor with the storage type, so that its loops are compiled for that type.</summary>
    public abstract void Accept<TVisitor>(ref TVisitor visitor)
        where TVisitor : INumericVisitor, allows ref struct;
}

internal sealed class NumericChunk<T>(ReadOnlyMemory<T> values, ReadOnlyMemory<ulong> validity, T min, T max)
    : NumericChunk(values.Length, validity)
    where T : unmanaged, INumber<T>, IMinMaxValue<T>
{
    public ReadOnlyMemory<T> Values { get; } = values;

    /// <summary>No value that is present is less. A bound: it need not be reached.</summary>
    public T Min { get; } = min;

    /// <summary>No value that is present is greater. A bound: it need not be reached.</summary>
    public T Max { get; } = max;

    public override long GetInt64(int row) => long.CreateTruncating(Values.Span[row]);

    public override double GetDouble(int row) => double.CreateTruncating(Values.Span[row]);

    public override NumericChunk Slice(int start, int length) =>
        new NumericChunk<T>(Values.Slice(start, length), HasNulls ? Validity.Slice(start / 64, Bits.WordsFor(length)) : default, Min, Max);

    public override void Accept<TVisitor>(ref TVisitor visitor) => visitor.Visit(this);
}

internal interface INumericVisitor
{
    void Visit<T>(NumericChunk<T> chunk)
        where T : unmanaged, INumber<T>, IMinMaxValue<T>;
}
