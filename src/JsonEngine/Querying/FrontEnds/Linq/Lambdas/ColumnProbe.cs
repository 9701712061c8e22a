using System.Diagnostics;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Handles;

namespace JsonEngine.Querying.Lambdas;

/// <summary>
/// Shows a pure lambda a row with a made-up value in one column. A value is given by its rank: an integer or a time's ticks as it is,
/// and a double as the integer that sorts alike.
/// </summary>
internal sealed class ColumnProbe
{
    private readonly MadeUp _values;
    private readonly RowReader _reader;

    public ColumnProbe(TableSchema schema, IReadOnlyList<ColumnRead> reads, Segment segment, ColumnInfo column)
    {
        Chunk?[] chunks = [.. segment.Chunks];
        chunks[column.Index] = _values = new MadeUp(segment.RowCount);
        _reader = new RowReader(schema, new Segment(segment.RowCount, chunks), Unread.Skipped, reads);
    }

    /// <summary>Valid until the next call.</summary>
    public RowCursor At(int row, long rank)
    {
        _values.Rank = rank;
        return new(_reader, row);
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
