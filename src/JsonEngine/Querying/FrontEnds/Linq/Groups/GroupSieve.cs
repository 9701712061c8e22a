using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Ordering;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>
/// Finds, on the columns of their figures, the groups that the operators after <c>GroupBy</c> are sure to drop. Those operators still
/// run on the others, so the sieve may stop at any step that it cannot follow.
/// </summary>
internal sealed class GroupSieve<TKey>(SievePlan plan, ColumnPartition<TKey> partition, GroupFigures figures, RunSettings settings)
{
    // The survivors' rows are picked once more, which pays only for many groups.
    private const int LeastGroupsToPick = 128;

    /// <summary>A bit for each group that may be in the result. Null for all. An aggregate that the steps end in gets its result.</summary>
    public ulong[]? Run(bool hasGaps)
    {
        if ((plan.Conditions is [] && plan.Last is null) || Load() is not { } blocks
            || (plan.MayHideFaults && (hasGaps || blocks.Any(block => block.Chunks.Any(chunk => chunk!.HasNulls)))))
        {
            return null;
        }

        try
        {
            if (plan.Last is not SieveStep.Total total)
            {
                return Narrow(blocks);
            }

            var rows = plan.Conditions.Aggregate((PlanNode)new ScanNode(plan.Schema), FilterNode.Over);
            total.Result = Totals.Of(new(new LocalEngine(new Table(plan.Schema, blocks)), rows, settings), total.Call(plan.Value!)!.Value);
            return [];
        }
        catch (Exception fault) when (fault is InvalidOperationException or QueryException)
        {
            // A value is missing where a lambda takes it to be there, or a sum overflows. LINQ to Objects throws that in its place.
            return null;
        }
    }

    // Returns how many were ahead.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int KeepBetween(ReadOnlySpan<ulong> words, ReadOnlySpan<int> rows, ulong first, ulong last, Span<ulong> mask)
    {
        int ahead = 0;
        mask.Clear();
        for (int i = 0; i < words.Length; i++)
        {
            ahead += words[i] < first ? 1 : 0;
            if (words[i] - first <= last - first)
            {
                Bits.Set(mask, rows[i]);
            }
        }

        return ahead;
    }

    // In blocks as long as those in which picked rows come.
    private Segment[]? Load()
    {
        const int Size = HeldRows.RowsPerSegment;
        var picks = plan.Columns.Where(column => column.Choice is not null).ToLookup(column => column.Choice!, column => column.Column!);
        if (picks.Count > 0 && plan.Last is not SieveStep.Total && partition.Count < LeastGroupsToPick)
        {
            return null;
        }

        var rows = picks.ToDictionary(pick => pick.Key, pick => partition.Pick(pick.Key, pick.Select(column => column.Index).ToHashSet()));
        var values = plan.Columns.ConvertAll(column => column.Call is { } call ? figures.TryShared(call, group: 0) as NumericChunk : null);
        return rows.ContainsValue(null) || values.Count(chunk => chunk is not null) < plan.Columns.Count(column => column.Call is not null)
            ? null
            : [.. Enumerable.Range(0, (partition.Count + Size - 1) / Size).Select(block =>
            {
                int length = Math.Min(Size, partition.Count - (block * Size));
                return new Segment(length, [.. plan.Columns.Select((column, index) =>
                    values[index]?.Slice(block * Size, length) ?? rows[column.Choice!]![block][column.Column!.Index])]);
            })];
    }

    private ulong[] Narrow(Segment[] blocks)
    {
        var (keys, masks, scratches) = (new Chunk[blocks.Length], new ulong[blocks.Length][], new Scratch[blocks.Length]);
        settings.Share(blocks.Length, partition.Count, block =>
        {
            var rows = new Evaluator(plan.Schema, blocks[block], scratches[block] = new Scratch(), settings.Width);
            ulong[] mask = masks[block] = Bits.All(blocks[block].RowCount);
            Array.ForEach(plan.Conditions, condition => Conditions.Narrow(rows, condition, mask));
            keys[block] = plan.Value is { } key ? rows.Evaluate(key, mask) : new NullChunk(0);
            if (plan.Value is null or ColumnRef)
            {
                scratches[block].Dispose();
            }
        });
        if (plan.Last is SieveStep.Rank rank && rank.End - rank.Start < partition.Count / 2)
        {
            RowBatch[] kept = [.. blocks.Zip(masks, (rows, mask) => new RowBatch(rows, mask))];
            KeepPage(rank, new KeyWords(new SortKey(plan.Value!, rank.IsDescending), keys), kept);
        }

        Array.ForEach(scratches, scratch => scratch.Dispose());
        return [.. masks.SelectMany(mask => mask)];
    }

    // Groups that tie with either end of the page stay, for further keys to settle.
    private void KeepPage(SieveStep.Rank rank, KeyWords words, RowBatch[] blocks)
    {
        if (rank.End <= rank.Start || new RowSorter([words]).Sort(blocks, new(rank.Start, rank.End), settings) is not [_, ..] page)
        {
            return;
        }

        int ahead = 0;
        settings.Share(blocks.Length, partition.Count, block =>
        {
            using var scratch = new Scratch();
            var rows = new Selection(blocks[block].Segment.RowCount, scratch.Copy(blocks[block].Mask), scratch);
            var firsts = scratch.Take<ulong>(rows.Count).Span;
            words.First(block, rows, firsts, scratch);
            Interlocked.Add(ref ahead, KeepBetween(firsts, rows.Rows, words.At(page[0], 0), words.At(page[^1], 0), blocks[block].Mask));
        });
        rank.Ahead = ahead;
    }
}
