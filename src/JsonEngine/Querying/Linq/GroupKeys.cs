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
internal sealed class GroupKeys<TKey>(KeySelector<TKey> selector)
{
    private readonly Expr? _bucket = selector.Bucket;

    public SortedSet<int> Preview(TableSchema schema, out TKey key) =>
        RowReader.Preview(schema, row => selector.Select(row, null), out key);

    public AggregateNode Plan(PlanNode input, IEnumerable<int> columns, IReadOnlyList<AggregateCall> calls) =>
        new(input, [.. columns.Select(column => new ColumnRef(input.Schema[column])), .. _bucket is null ? [] : new[] { _bucket }], calls);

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
            try
            {
                if (columns.Count == 1 && _bucket is null && groups.Keys[0] is TextChunk texts
                    && TextsAsKeys(reader, texts) is { } distinct)
                {
                    return (distinct, groups.Finish(null));
                }

                var keys = SelectAll(reader, groups.Keys.RowCount, _bucket is null ? null : groups.Keys[columns.Count]);
                if (reader.Lacking is null)
                {
                    var regrouping = JoinEqual(ref keys);
                    return (keys, groups.Finish(regrouping));
                }
            }
            catch (Exception) when (reader.Lacking is not null)
            {
                // The selector tripped over a stand-in. It gets the real value next time round.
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
            var starts = _bucket is null
                ? null
                : new Evaluator(query.Schema, batch.Segment, scratch, query.Settings.Width).Evaluate(_bucket);
            var reader = new RowReader(query.Schema, batch.Segment);
            foreach (var row in batch.Rows.Select(row => new RowCursor(reader, row)))
            {
                yield return (selector.Select(row, starts), row);
            }
        }
    }

    private TKey[] SelectAll(RowReader reader, int count, Chunk? starts)
    {
        var keys = new TKey[count];
        for (int group = 0; group < count && reader.Lacking is null; group++)
        {
            keys[group] = selector.Select(new RowCursor(reader, group), starts);
        }

        return keys;
    }

    // When the selector hands back the very strings it reads, the keys are distinct with no hashing at all.
    private TKey[]? TextsAsKeys(RowReader reader, TextChunk texts)
    {
        if (typeof(TKey) != typeof(string) || !texts.Embedded.IsEmpty)
        {
            return null;
        }

        string?[] strings = texts.DecodeAll();
        int group = 0;
        while (group < strings.Length && ReferenceEquals(selector.Select(new RowCursor(reader, group), null), strings[group]))
        {
            group++;
        }

        return group == strings.Length && reader.Lacking is null ? (TKey[])(object)strings : null;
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
