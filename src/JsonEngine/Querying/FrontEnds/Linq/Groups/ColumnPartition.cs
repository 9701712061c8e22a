using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Lambdas;
using JsonEngine.Querying.Ordering;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>The groups of a pure key selector. No row is held: what is asked later takes another pass over the same rows.</summary>
internal sealed class ColumnPartition<TKey>(SameRows rows, KeySelector<TKey> selector, DistinctKeys<TKey> keys) : Partition<TKey>
{
    private const int MostGroupsToFilter = 32;

    private Dictionary<ValueTuple<TKey>, int>? _groups;

    public override int Count => keys.Count;

    /// <summary>The rows of each group, if the engine called the selector itself. A later pass has to find as many.</summary>
    public NumericChunk? Sizes { get; init; }

    public override bool CanFilter => (keys.Regrouping?.Targets.Length ?? Count) <= MostGroupsToFilter && selector.Bucket is null
        && Sizes is null
        && rows.Query is { Engine.Loaded: not null, Plan: ScanNode or FilterNode { Input: ScanNode } };

    private Dictionary<ValueTuple<TKey>, int> Groups => _groups ??= NumbersOf(keys);

    public override TKey KeyOf(int group) => keys[group];

    public override Expr FilterOf(int group)
    {
        if (keys.FilterOf(group) is { } sameValues)
        {
            return sameValues;
        }

        EnsureSameKeys();
        return new LambdaCall<byte>(
            ColumnType.Boolean, rows.Query.Schema, keys.Needed, keys.Reads,
            () => new RowFunction<RowCursor, bool, byte>(static (row, _) => row, row => GroupOf(row, null) == group), identity: new());
    }

    public override Chunk Compute(AggregateCall call)
    {
        var query = rows.Query;
        if (query.Engine.IsRemote)
        {
            return Align(call, DistinctKeys<TKey>.Run(query, selector, keys.Reads, [call]));
        }

        AggregateCall[] calls = Sizes is null ? [call] : [call, AggregateCall.CountRows];
        var groups = query.Engine.Group(
            DistinctKeys<TKey>.Plan(query.Plan, selector, keys.Reads, calls, ignoresKeys: true), query.Settings);
        var figures = groups.Keys.RowCount == (keys.Regrouping?.Targets.Length ?? Count)
            ? groups.Finish(keys.Regrouping)
            : throw SameRows.Changed();
        return Sizes is null || Enumerable.Range(0, Count).All(group => ((NumericChunk)figures[1]).GetInt64(group) == Sizes.GetInt64(group))
            ? figures[0]
            : throw SameRows.Changed();
    }

    public override GroupMembers Gather(MemberChoice choice, IReadOnlySet<int> columns)
    {
        var query = rows.Query.Engine.IsRemote ? throw Downloads.Refusal() : rows.Query;
        EnsureSameKeys();
        var plan = choice.Filter is null ? query.Plan : FilterNode.Over(query.Plan, choice.Filter);
        var keyed = DistinctKeys<TKey>.Plan(plan, selector, keys.Reads, []);
        IReadOnlyList<Expr>? engineKeys = keys.Regrouping is null ? keyed.Keys
            : selector.Bucket is null ? [GroupOfRow(query.Schema, null)] : null;
        plan = choice.Count is not null && engineKeys is not null ? choice.Of(plan, engineKeys)
            : choice.Order.Length > 0 ? new SortNode(plan, choice.Order)
            : plan;

        // One row of every group comes in the groups' own order.
        bool isOneEach = plan is FirstOfGroupsNode { Count: 1 } && choice.Filter is null;
        columns = query.Engine.Loaded is not null && plan == query.Plan ? plan.AllColumns
            : isOneEach ? columns
            : columns.Union(keyed.InputColumns(keyed.AllColumns)).Union(keys.Needed.Select(read => read.Column.Index)).ToHashSet();
        var members = new GroupMembers.Builder(query, columns);
        int next = 0;
        foreach (var batch in query.Then(plan).Run(columns).Select(members.Hold))
        {
            using var scratch = new Scratch();
            var evaluator = new Evaluator(query.Schema, batch.Segment, scratch, query.Settings.Width) { Live = batch.Mask };
            var groups = isOneEach ? default : Widening.As<int>(GroupsOfRows(query.Schema, evaluator), scratch);
            var selection = new Selection(batch.Segment.RowCount, batch.Mask, scratch);
            foreach (int row in selection.Rows)
            {
                members.Add(isOneEach ? next++ : groups[row], row);
            }
        }

        return isOneEach && next != Count ? throw SameRows.Changed() : members.Build(Count);
    }

    /// <summary>One row of every group, in the groups' order and in full segments. Null unless the engine's groups are these.</summary>
    public Segment[]? Pick(MemberChoice choice, IReadOnlySet<int> columns)
    {
        if (keys.Regrouping is not null || rows.Query is not { Engine.IsRemote: false } query)
        {
            return null;
        }

        var picked = query.Then(choice.Of(query.Plan, DistinctKeys<TKey>.Plan(query.Plan, selector, keys.Reads, []).Keys));
        Segment[] segments = [.. picked.Run(columns).Select(batch => batch.Compact(query.Schema))];
        return segments.Sum(segment => segment.RowCount) != Count ? throw SameRows.Changed()
            : segments.SkipLast(1).All(segment => segment.RowCount == HeldRows.RowsPerSegment) ? segments
            : null;
    }

    // For a pass that calls the selector again.
    private void EnsureSameKeys()
    {
        if (Sizes is not null)
        {
            Compute(AggregateCall.CountRows);
        }
        else if (!keys.AreUnchanged())
        {
            throw SameRows.Changed();
        }
    }

    private Dictionary<ValueTuple<TKey>, int> NumbersOf(DistinctKeys<TKey> some) =>
        Enumerable.Range(0, some.Count).ToDictionary(group => new ValueTuple<TKey>(some[group]), selector.Equality);

    private NumericChunk GroupsOfRows(TableSchema schema, Evaluator evaluator) =>
        (NumericChunk)GroupOfRow(schema, selector.Bucket is { } bucket ? evaluator.Evaluate(bucket) : null).Evaluate(evaluator);

    private LambdaCall<int> GroupOfRow(TableSchema schema, Chunk? starts)
    {
        ColumnRead[] time = selector.Bucket is { } bucket
            ? [.. bucket.ColumnsOf(schema).Select(column => new ColumnRead(schema[column], bucket))]
            : [];
        return new(
            ColumnType.Integer, schema, [.. keys.Needed, .. time], [.. keys.Reads, .. time],
            () => new RowFunction<RowCursor, int, int>(static (row, _) => row, row => GroupOf(row, starts)), identity: new());
    }

    private int GroupOf(RowCursor row, Chunk? starts) =>
        Groups.TryGetValue(new(selector.Select(row, starts)), out int group) ? group : throw SameRows.Changed();

    // A server may have gained rows since the first pass, so its groups are matched by key.
    private Chunk Align(AggregateCall call, (DistinctKeys<TKey> Keys, Chunk[] Figures) late)
    {
        var positions = NumbersOf(late.Keys);
        var aligned = new ChunkBuilder(call.Type);
        for (int group = 0; group < Count; group++)
        {
            if (positions.TryGetValue(new(keys[group]), out int position))
            {
                aligned.Add(late.Figures[0], position);
            }
            else
            {
                aligned.AddNull();
            }
        }

        return aligned.Build();
    }
}
