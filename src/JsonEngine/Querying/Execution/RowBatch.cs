using System.Numerics;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Execution;

/// <summary>Some rows of a segment, as they pass from step to step. A step may clear bits of the mask, which is the batch's own.</summary>
internal sealed record RowBatch(Segment Segment, ulong[] Mask)
{
    public int Count => Bits.Count(Mask);

    public IEnumerable<int> Rows
    {
        get
        {
            for (int word = 0; word < Mask.Length; word++)
            {
                for (ulong bits = Mask[word]; bits != 0; bits &= bits - 1)
                {
                    yield return (word << 6) + BitOperations.TrailingZeroCount(bits);
                }
            }
        }
    }

    public static RowBatch All(Segment segment) => new(segment, Bits.All(segment.RowCount));

    public Selection Select(Scratch scratch) => new(Segment.RowCount, Mask, scratch);

    /// <summary>The rows as a segment of their own, with the columns that were read.</summary>
    public Segment Compact(TableSchema schema) => Count == Segment.RowCount ? Segment : Join(schema, [this]);

    public static Segment Join(TableSchema schema, IEnumerable<RowBatch> batches)
    {
        RowCopier? builder = null;
        foreach (var batch in batches)
        {
            builder ??= new(
                schema, schema.Columns.Select(column => column.Index).Where(column => batch.Segment.Find(column) is not null).ToHashSet());
            foreach (int row in batch.Rows)
            {
                builder.Add(batch.Segment, row);
            }
        }

        return (builder ?? new(schema)).Build();
    }
}
