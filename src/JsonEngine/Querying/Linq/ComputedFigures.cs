using System.Collections.Concurrent;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>The real figures of a grouping. An aggregate that the preview did not show costs one more pass, for all groups.</summary>
internal sealed class ComputedFigures<TKey, TRecord, TColumns>(
    BoundQuery query,
    GroupKeys<TKey> grouping,
    SortedSet<int> keyColumns,
    TColumns columns,
    Func<RowCursor, TRecord> record,
    TKey[] keys,
    (AggregateCall Call, Chunk Values)[] foreseen) : GroupFigures<TKey, TRecord, TColumns>(columns, keys)
{
    private readonly ConcurrentDictionary<AggregateCall, Chunk> _late = [];
    private readonly ConcurrentDictionary<ValueTuple<Expr?>, ILookup<TKey, TRecord>> _records = [];

    public override Chunk Get(in AggregateCall call)
    {
        foreach (ref readonly var figure in foreseen.AsSpan())
        {
            if (figure.Call.IsPlainly(call) || (figure.Call.Kind == call.Kind && figure.Call == call))
            {
                return figure.Values;
            }
        }

        return _late.GetOrAdd(call, ComputeLate);
    }

    public override IEnumerable<TRecord> RecordsOf(int group, Expr? filter) => query.Engine.IsRemote
        ? throw Downloads.Refusal()
        : _records.GetOrAdd(new(filter), _ => grouping
            .Rows(filter is null ? query : query.Then(FilterNode.Over(query.Plan, filter)))
            .ToLookup(pair => pair.Key, pair => record(pair.Row)))[Keys[group]];

    // A file or a server may have gained rows since the first pass, so the groups are matched by key.
    private Chunk ComputeLate(AggregateCall call)
    {
        var (lateKeys, figures) = grouping.Run(query, [.. keyColumns], [call]);
        var positions = lateKeys.Index().ToDictionary(pair => new ValueTuple<TKey>(pair.Item), pair => pair.Index);
        var aligned = new ChunkBuilder(call.Type);
        foreach (var key in Keys)
        {
            if (positions.TryGetValue(new(key), out int position))
            {
                aligned.Add(figures[0], position);
            }
            else
            {
                aligned.AddNull();
            }
        }

        return aligned.Build();
    }
}
