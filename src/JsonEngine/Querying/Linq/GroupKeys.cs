using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>
/// Groups by a key selector that is ordinary C#. The engine groups by the columns that the selector reads, the selector
/// is called once for each combination, and combinations with equal keys are joined. Should a call read one more column,
/// that column is added and the grouping runs again.
/// </summary>
/// <param name="bucket">A time bucket to group by as well, whose start the selector is given.</param>
/// <param name="selector">Makes the key.</param>
internal sealed class GroupKeys<TKey>(Expr? bucket, Func<RowCursor, DateTimeOffset?, TKey> selector)
{
    public SortedSet<int> Preview(TableSchema schema, out TKey key) =>
        RowReader.Preview(schema, row => selector(row, DateTimeOffset.UnixEpoch), out key);

    public AggregateNode Plan(PlanNode input, IEnumerable<int> columns, IReadOnlyList<AggregateCall> calls) =>
        new(input, [.. columns.Select(column => new ColumnRef(input.Schema[column])), .. bucket is null ? [] : new[] { bucket }], calls);

    /// <summary>The keys in order of first appearance, and a chunk of figures for each call. Adds to <paramref name="columns"/>.</summary>
    public (TKey[] Keys, Chunk[] Figures) Run(BoundQuery query, SortedSet<int> columns, IReadOnlyList<AggregateCall> calls)
    {
        while (true)
        {
            var groups = query.Engine.Group(Plan(query.Plan, columns, calls), query.Settings);
            var chunks = new Chunk?[query.Schema.Columns.Count];
            foreach (var (position, column) in columns.Index())
            {
                chunks[column] = groups.Keys[position];
            }

            var reader = new RowReader(query.Schema, new Segment(groups.Keys.RowCount, chunks));
            var keys = new TKey[groups.Keys.RowCount];
            if (TrySelect(reader, bucket is null ? null : groups.Keys[columns.Count], keys))
            {
                var regrouping = columns.Count == 1 && bucket is null && AreTheTexts(keys, groups.Keys[0]) ? null : JoinEqual(ref keys);
                return (keys, groups.Finish(regrouping));
            }

            columns.UnionWith(reader.Lacking!);
        }
    }

    /// <summary>Every row with its key, for groups that are enumerated.</summary>
    public IEnumerable<(TKey Key, RowCursor Row)> Rows(BoundQuery query)
    {
        foreach (var batch in query.Run(query.Plan.AllColumns))
        {
            using var scratch = new Scratch();
            var starts = bucket is null ? null : new Evaluator(query.Schema, batch.Segment, scratch, query.Settings.Width).Evaluate(bucket);
            var reader = new RowReader(query.Schema, batch.Segment);
            foreach (var row in batch.Rows.Select(row => new RowCursor(reader, row)))
            {
                yield return (selector(row, StartAt(starts, row.Row)), row);
            }
        }
    }

    private bool TrySelect(RowReader reader, Chunk? starts, TKey[] keys)
    {
        Func<RowCursor, TKey> select = row => selector(row, StartAt(starts, row.Row));
        for (int group = 0; group < keys.Length; group++)
        {
            if (!reader.TrySelect(select, group, out keys[group]))
            {
                return false;
            }
        }

        return true;
    }

    private static DateTimeOffset? StartAt(Chunk? starts, int row) =>
        starts is NumericChunk times && !times.IsNull(row) ? new DateTimeOffset(times.GetInt64(row), TimeSpan.Zero) : null;

    // When the selector handed back the very strings it read, the keys are distinct with no hashing at all.
    private static bool AreTheTexts(TKey[] keys, Chunk column)
    {
        if (keys is not string?[] strings || column is not TextChunk { Embedded.IsEmpty: true } texts)
        {
            return false;
        }

        int group = 0;
        while (group < strings.Length && ReferenceEquals(strings[group], texts.IsNull(group) ? null : texts.GetString(group)))
        {
            group++;
        }

        return group == strings.Length;
    }

    private static Regrouping? JoinEqual(ref TKey[] keys)
    {
        // The tuple lets a key be null.
        var positions = new Dictionary<ValueTuple<TKey>, int>(keys.Length);
        var targets = new int[keys.Length];
        for (int group = 0; group < keys.Length; group++)
        {
            var key = new ValueTuple<TKey>(keys[group]);
            if (positions.TryAdd(key, positions.Count))
            {
                keys[targets[group] = positions.Count - 1] = key.Item1;
            }
            else
            {
                targets[group] = positions[key];
            }
        }

        Array.Resize(ref keys, positions.Count);
        return keys.Length == targets.Length ? null : new Regrouping(targets, keys.Length);
    }
}
