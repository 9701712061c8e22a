using System.Diagnostics;
using System.Numerics;
using JsonEngine.Columns;
using JsonEngine.Querying.Handles;

namespace JsonEngine.Querying.Lambdas;

/// <summary>
/// Asks a pure lambda about a row with a made-up value in one column. A value is given by its rank: an integer or a time's ticks as it is,
/// and a double as the integer that sorts alike.
/// </summary>
internal sealed class ColumnProbe<T>
    where T : unmanaged, INumber<T>
{
    private readonly MadeUp _values;
    private readonly RowReader _reader;
    private readonly RowFunction<T> _lambda;

    public ColumnProbe(TableSchema schema, IReadOnlyList<ColumnRead> reads, Segment segment, ColumnInfo column, RowFunction<T> lambda)
    {
        (_values, _lambda) = (new MadeUp(segment.RowCount), lambda);
        Chunk?[] chunks = [.. segment.Chunks];
        chunks[column.Index] = _values;
        _reader = new RowReader(schema, new Segment(segment.RowCount, chunks), Unread.Skipped, reads);
    }

    public int Row { get; set; }

    public T? At(long rank)
    {
        _values.Rank = rank;
        return _lambda.At(new(_reader, Row));
    }

    /// <summary>Given two ranks with different answers, one after the first and up to the second at which the answer changes.</summary>
    public long ChangeBetween(long below, long above)
    {
        var answer = At(below);
        while ((ulong)(above - below) > 1)
        {
            long middle = below + ((above - below) >>> 1);
            (below, above) = Nullable.Equals(At(middle), answer) ? (middle, above) : (below, middle);
        }

        return above;
    }

    private sealed class MadeUp(int length) : NumericChunk(length, default)
    {
        public long Rank { get; set; }

        public override long GetInt64(int row) => Rank;

        public override double GetDouble(int row) => Ranks.NumberAt(Rank);

        public override NumericChunk Slice(int start, int length) => throw new UnreachableException();

        public override void Accept<TVisitor>(ref TVisitor visitor) => throw new UnreachableException();
    }
}

internal static class Ranks
{
    public static long Of(double number) => Flip(BitConverter.DoubleToInt64Bits(number));

    public static double NumberAt(long rank) => BitConverter.Int64BitsToDouble(Flip(rank));

    // The bits of negative doubles run the wrong way.
    private static long Flip(long bits) => bits ^ (bits >> 63 >>> 1);
}
