using System.Collections;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>Records that the plan has sorted, each with its rank, so that LINQ to Objects can sort those of one rank further.</summary>
internal sealed class TiedRecords<T>(IOrderedEnumerable<(long Rank, T Record)> ranked) : IOrderedEnumerable<T>
{
    public static TiedRecords<T> Of(BoundQuery sorted, Func<RowCursor, T> make) => new(Rank(sorted, make).OrderBy(row => row.Rank));

    public IOrderedEnumerable<T> CreateOrderedEnumerable<TKey>(Func<T, TKey> keySelector, IComparer<TKey>? comparer, bool descending) =>
        new TiedRecords<T>(ranked.CreateOrderedEnumerable(row => keySelector(row.Record), comparer, descending));

    public IEnumerator<T> GetEnumerator() => ranked.Select(row => row.Record).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static IEnumerable<(long Rank, T Record)> Rank(BoundQuery sorted, Func<RowCursor, T> make)
    {
        var keys = sorted.Engine.IsRemote ? throw Downloads.Refusal() : ((SortNode)sorted.Plan).Keys;
        Literal[] previous = [];
        long rank = 0;
        foreach (var batch in sorted.Run(sorted.Plan.AllColumns))
        {
            using var scratch = new Scratch();
            var rows = new Evaluator(sorted.Schema, batch.Segment, scratch, sorted.Settings.Width) { Live = batch.Mask };
            Chunk[] values = [.. keys.Select(key => rows.Evaluate(key.Value))];
            var reader = new RowReader(sorted.Schema, batch.Segment);
            foreach (int row in batch.Rows)
            {
                Literal[] current = [.. keys.Select((key, index) => Constants.At(values[index], row, key.Value.Type))];
                rank += current.SequenceEqual(previous) ? 0 : 1;
                previous = current;
                yield return (rank, make(new RowCursor(reader, row)));
            }
        }
    }
}
