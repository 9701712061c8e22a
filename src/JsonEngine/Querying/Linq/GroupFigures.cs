using JsonEngine.Columns;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>What stands behind the <see cref="Group{TKey, TRecord, TColumns}"/> objects of one run of a query.</summary>
internal abstract class GroupFigures<TKey, TRecord, TColumns>(TColumns columns, TKey[] keys)
{
    public TColumns Columns { get; } = columns;

    public TKey[] Keys { get; } = keys;

    /// <summary>An aggregate's value for every group.</summary>
    public abstract Chunk Get(in AggregateCall call);

    public abstract IEnumerable<TRecord> RecordsOf(int group, Expr? filter);
}

/// <summary>One stand-in group that notes which aggregates are asked of it, so that a single pass can compute them all.</summary>
internal sealed class PreviewFigures<TKey, TRecord, TColumns>(TColumns columns, TKey key)
    : GroupFigures<TKey, TRecord, TColumns>(columns, [key])
{
    public List<AggregateCall> Calls { get; } = [];

    public override Chunk Get(in AggregateCall call)
    {
        if (!Calls.Contains(call))
        {
            Calls.Add(call);
        }

        var standIn = new ChunkBuilder(call.Type.IsText() ? ColumnType.Text : ColumnType.Integer);
        if (call.Type.IsText())
        {
            standIn.Add("");
        }
        else
        {
            standIn.Add(1L);
        }

        return standIn.Build();
    }

    public override IEnumerable<TRecord> RecordsOf(int group, Expr? filter) => [];
}
