using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Execution;

/// <summary>
/// Runs a <see cref="SortNode"/>. With a limit, each segment is cut to its own first rows on its own thread and the
/// survivors are cut again as they pile up, so memory follows the limit and not the input.
/// </summary>
internal sealed class Sorting(SortNode plan, IReadOnlySet<int> columns, int? limit, RunSettings settings)
{
    private const int RowsPerSegment = 16_384;

    public Part Prepare(RowBatch batch)
    {
        using var scratch = new Scratch();
        var rows = new Evaluator(plan.Schema, batch.Segment, scratch, settings.Width);
        if (batch.Count > limit)
        {
            var whole = new Part(batch, [.. plan.Keys.Select(key => rows.Evaluate(key.Value))]);
            return Copy([whole], Sort([whole]));
        }

        // Computed keys live in scratch memory, so they are copied out.
        Chunk Keep(Expr key) => key is ColumnRef ? rows.Evaluate(key) : RowSteps.Copy(key, rows, RowBatch.All(batch.Segment), plan.Schema);
        return new Part(batch, [.. plan.Keys.Select(key => Keep(key.Value))]);
    }

    public IEnumerable<RowBatch> Merge(IEnumerable<Part> prepared)
    {
        List<Part> parts = [];
        long heldRows = 0;
        foreach (var part in prepared.Where(part => part.Rows.Count > 0))
        {
            parts.Add(part);
            heldRows += part.Rows.Segment.RowCount;
            if (heldRows > (limit * 2L) + RowsPerSegment)
            {
                parts = [Copy(parts, Sort(parts))];
                heldRows = parts[0].Rows.Count;
            }
        }

        foreach (var entries in Sort(parts).Chunk(RowsPerSegment))
        {
            yield return Copy(parts, entries).Rows;
        }
    }

    private SortEntry[] Sort(List<Part> parts)
    {
        settings.Cancellation.ThrowIfCancellationRequested();
        var order = new RowOrder(plan.Keys, parts.ConvertAll(part => part.Keys));
        var entries = parts.SelectMany((part, index) => part.Rows.Rows.Select(row => order.EntryFor(index, row)));
        if (limit is not { } count)
        {
            SortEntry[] all = [.. entries];
            Array.Sort(all, order);
            return all;
        }

        var top = new TopK<SortEntry>(count, order);
        foreach (var entry in entries)
        {
            top.Offer(entry);
        }

        return top.ToSortedArray();
    }

    private Part Copy(List<Part> parts, SortEntry[] entries)
    {
        var rows = new RowCopier(plan.Schema, columns);
        ChunkBuilder[] keys = [.. plan.Keys.Select(key => new ChunkBuilder(key.Value.Type))];
        foreach (var (_, part, row) in entries)
        {
            rows.Add(parts[part].Rows.Segment, row);
            for (int key = 0; key < keys.Length; key++)
            {
                keys[key].Add(parts[part].Keys[key], row);
            }
        }

        return new Part(RowBatch.All(rows.Build()), Array.ConvertAll(keys, key => key.Build()));
    }

    /// <summary>Rows, and their sort keys at the same row numbers.</summary>
    internal sealed record Part(RowBatch Rows, Chunk[] Keys);
}
