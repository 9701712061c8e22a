using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>The groups of a query. <paramref name="keepsEmpty"/> gives one group even of no rows, as a summary needs.</summary>
internal sealed class GroupSource<TKey, TRecord, TColumns>(
    BoundQuery query, GroupKeys<TKey> grouping, TColumns columns, Func<RowCursor, TRecord> record, bool keepsEmpty = false)
    : ResultSource<Group<TKey, TRecord, TColumns>>
{
    public override IEnumerable<Group<TKey, TRecord, TColumns>> Run(
        RunSettings settings, IEnumerable<Action<Group<TKey, TRecord, TColumns>>> uses) => Lend(settings, uses).Select(Keep);

    public override Group<TKey, TRecord, TColumns> Keep(Group<TKey, TRecord, TColumns> lent) => lent.At(lent.Index);

    public override IEnumerable<Group<TKey, TRecord, TColumns>> Lend(
        RunSettings settings, IEnumerable<Action<Group<TKey, TRecord, TColumns>>> uses)
    {
        var run = query with { Settings = settings };
        var (keyColumns, calls) = Preview(uses);

        // A key that reads no column makes one group of all rows, but LINQ has no group where there is no row.
        bool dropsEmpty = keyColumns.Count == 0 && !keepsEmpty;
        if ((dropsEmpty || (keepsEmpty && calls.Count == 0)) && !calls.Contains(AggregateCall.CountRows))
        {
            calls.Add(AggregateCall.CountRows);
        }

        var (keys, values) = grouping.Run(run, keyColumns, calls);
        var figures = new ComputedFigures<TKey, TRecord, TColumns>(
            run, grouping, keyColumns, columns, record, keys, [.. calls.Zip(values)]);
        for (var group = new Group<TKey, TRecord, TColumns>(figures, 0); group.Index < keys.Length; group.Index++)
        {
            if (!dropsEmpty || group.Count() > 0)
            {
                yield return group;
            }
        }
    }

    public override string Explain(RunSettings settings, IEnumerable<Action<Group<TKey, TRecord, TColumns>>> uses)
    {
        var (keyColumns, calls) = Preview(uses);
        var plan = grouping.Plan(query.Plan, keyColumns, calls);
        return query.Engine.Explain(plan, plan.AllColumns, settings);
    }

    private (SortedSet<int> KeyColumns, List<AggregateCall> Calls) Preview(IEnumerable<Action<Group<TKey, TRecord, TColumns>>> uses)
    {
        var keyColumns = grouping.Preview(query.Schema, out var key);
        var preview = new PreviewFigures<TKey, TRecord, TColumns>(columns, key);
        foreach (var use in uses)
        {
            try
            {
                use(new Group<TKey, TRecord, TColumns>(preview, 0));
            }
            catch (Exception)
            {
                // The stand-in did not suit the lambda. What it would have asked for is computed when it does.
            }
        }

        return (keyColumns, preview.Calls);
    }
}
