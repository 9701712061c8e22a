using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;
using JsonEngine.Simd;

namespace JsonEngine.Querying.Execution;

/// <summary>The steps that reshape or cut batches without looking at more than one.</summary>
internal static class RowSteps
{
    public static RowBatch Unnest(UnnestNode plan, RowBatch batch)
    {
        if (batch.Segment[plan.List.Index] is not ListChunk list)
        {
            return RowBatch.All(new RowCopier(plan.Schema).Build());
        }

        if (batch.Count == list.Length)
        {
            return RowBatch.All(list.Elements);
        }

        var mask = new ulong[Bits.WordsFor(list.Elements.RowCount)];
        using var scratch = new Scratch();
        ListKernels.ElementsOf(batch.Mask, ListKernels.Owners(list, scratch), mask);
        return new RowBatch(list.Elements, mask);
    }

    public static RowBatch Project(ProjectNode plan, RowBatch batch, VectorWidth width)
    {
        if (plan.Values.All(value => value is ColumnRef { Type: not ColumnType.Object }))
        {
            Chunk[] chunks = [.. plan.Values.Select(value => batch.Segment[((ColumnRef)value).Column.Index])];
            return batch with { Segment = new Segment(batch.Segment.RowCount, chunks) };
        }

        using var scratch = new Scratch();
        var rows = new Evaluator(plan.Input!.Schema, batch.Segment, scratch, width) { Live = batch.Mask };
        return RowBatch.All(new Segment(batch.Count, [.. plan.Values.Select(value => Copy(value, rows, batch, plan.Input.Schema))]));
    }

    /// <summary>An expression's values at the batch's rows, in memory of their own.</summary>
    public static Chunk Copy(Expr value, Evaluator rows, RowBatch batch, TableSchema schema)
    {
        var chunk = rows.Evaluate(value);
        if (chunk is not ObjectChunk)
        {
            return new RowGather(batch.Select(rows.Scratch), rows.Scratch).From(Fields.For(value, ""), _ => chunk);
        }

        var builder = new ChunkBuilder(Fields.For(value, ""));
        using var json = new RowJson();
        foreach (int row in batch.Rows)
        {
            if (!chunk.IsNull(row))
            {
                builder.Add(json.Of(schema, ((ColumnRef)value).Column, batch.Segment, row), isEmbedded: true);
            }
            else
            {
                builder.AddNull();
            }
        }

        return builder.Build();
    }

    /// <summary>Stops asking for batches once it has enough, which ends the scan below it.</summary>
    public static IEnumerable<RowBatch> Slice(SliceNode plan, IEnumerable<RowBatch> batches)
    {
        long skip = plan.Skip, take = plan.Take ?? long.MaxValue;
        using var input = batches.GetEnumerator();
        while (take > 0 && input.MoveNext())
        {
            var batch = input.Current;
            int count = batch.Count;
            if (skip >= count)
            {
                skip -= count;
                continue;
            }

            if (skip > 0 || take < count)
            {
                var mask = new ulong[batch.Mask.Length];
                foreach (int row in batch.Rows.Skip((int)skip).Take((int)Math.Min(take, count)))
                {
                    Bits.Set(mask, row);
                }

                batch = batch with { Mask = mask };
            }

            (skip, take) = (0, take - batch.Count);
            yield return batch;
        }
    }
}
