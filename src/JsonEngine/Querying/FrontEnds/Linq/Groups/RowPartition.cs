using System.Runtime.InteropServices;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>Groups as LINQ to Objects does: the selector is called once for each row, in order, and the rows are held in memory.</summary>
internal sealed class RowPartition<TKey> : Partition<TKey>
{
    private readonly List<TKey> _keys = [];
    private readonly GroupMembers _members;

    public RowPartition(BoundQuery query, KeySelector<TKey> selector)
    {
        // The tuple lets a key be null.
        var groups = new Dictionary<ValueTuple<TKey>, int>();
        var members = new GroupMembers.Builder(query, query.Plan.AllColumns);
        foreach (var batch in query.Run(query.Plan.AllColumns).Select(members.Hold))
        {
            using var scratch = new Scratch();
            var rows = new Evaluator(query.Schema, batch.Segment, scratch, query.Settings.Width) { Live = batch.Mask };
            var starts = selector.Bucket is { } bucket ? rows.Evaluate(bucket) : null;
            var reader = new RowReader(query.Schema, batch.Segment);
            foreach (int row in batch.Rows)
            {
                var key = selector.Select(new RowCursor(reader, row), starts);
                ref int group = ref CollectionsMarshal.GetValueRefOrAddDefault(groups, new(key), out bool isKnown);
                if (!isKnown)
                {
                    group = _keys.Count;
                    _keys.Add(key);
                }

                members.Add(group, row);
            }
        }

        _members = members.Build(_keys.Count);
    }

    public override int Count => _keys.Count;

    public override TKey KeyOf(int group) => _keys[group];

    public override Chunk? Compute(AggregateCall call) => null;

    public override GroupMembers? Gather(MemberChoice choice, IReadOnlySet<int> columns) => choice == MemberChoice.All ? _members : null;
}
