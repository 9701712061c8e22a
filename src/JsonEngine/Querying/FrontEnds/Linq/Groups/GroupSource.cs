using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Lambdas;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>The groups of a query. <paramref name="keepsEmpty"/> gives one group even of no rows, as a summary needs.</summary>
internal sealed class GroupSource<TKey, TRecord, TColumns>(
    BoundQuery query, KeySelector<TKey> selector, HandleSet<TColumns>? handles, ItemMaker<TRecord> items, bool keepsEmpty = false)
    : ResultSource<Group<TKey, TRecord, TColumns>>
{
    public override IEnumerable<Group<TKey, TRecord, TColumns>> Run(
        RunSettings settings, IEnumerable<Use<Group<TKey, TRecord, TColumns>>> uses) => Lend(settings, uses).Select(Keep);

    public override Group<TKey, TRecord, TColumns> Keep(Group<TKey, TRecord, TColumns> lent) => lent.Copy();

    public override IEnumerable<Group<TKey, TRecord, TColumns>> Lend(
        RunSettings settings, IEnumerable<Use<Group<TKey, TRecord, TColumns>>> uses)
    {
        var run = query with { Settings = settings };
        var rows = IsCalledForEachRow() ? null : new SameRows(run);
        try
        {
            var (partition, figures, dropsEmpty) = rows is null ? GroupRowByRow(run) : GroupColumns(run, rows, uses);
            for (var group = new Group<TKey, TRecord, TColumns>(new(figures, partition.KeyOf, handles, items), 0);
                group.Index < partition.Count;
                group.MoveOn())
            {
                if (!dropsEmpty || group.Count() > 0)
                {
                    yield return group;
                }
            }
        }
        finally
        {
            // Groups that live on may ask for more at any time. Their files are closed when they are collected.
            if (uses.Any(use => use.IsLast))
            {
                rows?.Release();
            }
        }
    }

    public override string Explain(RunSettings settings, IEnumerable<Use<Group<TKey, TRecord, TColumns>>> uses)
    {
        if (IsCalledForEachRow())
        {
            return $"{query.Engine.Explain(query.Plan, query.Plan.AllColumns, settings)}\nGroup by a lambda that is called for each row";
        }

        var (reads, preview) = Preview(uses);
        var plan = DistinctKeys<TKey>.Plan(query.Plan, selector, reads, preview.Calls);
        return query.Engine.Explain(plan, plan.AllColumns, settings);
    }

    // A server cannot call a lambda, so there the benefit of the doubt goes to any that is not known to have side effects.
    private bool MayBeTried(LambdaFacts? facts) =>
        facts is null || facts.Has(LambdaTraits.Pure) || (query.Engine.IsRemote && !facts.Has(LambdaTraits.HasEffects));

    private bool IsCalledForEachRow() => query.Engine.IsRemote
        ? !MayBeTried(selector.Facts) ? throw Downloads.Refusal() : false
        : !MayBeTried(selector.Facts) || selector.Facts?.Has(LambdaTraits.GivesIdentities) == true;

    private (Partition<TKey>, GroupFigures, bool DropsEmpty) GroupRowByRow(BoundQuery run)
    {
        var partition = new RowPartition<TKey>(run, selector);
        return (partition, new ComputedFigures<TKey>(run, partition, []), false);
    }

    private (Partition<TKey>, GroupFigures, bool DropsEmpty) GroupColumns(
        BoundQuery run, SameRows rows, IEnumerable<Use<Group<TKey, TRecord, TColumns>>> uses)
    {
        var (reads, preview) = Preview(uses);
        var calls = preview.Calls;

        // A key that reads no column makes one group of all rows, but LINQ has no group where there is no row.
        bool dropsEmpty = reads.Count == 0 && selector.Bucket is null && !keepsEmpty;
        if ((dropsEmpty || rows.WantsCount || (keepsEmpty && calls.Count == 0)) && !calls.Contains(AggregateCall.CountRows))
        {
            calls.Add(AggregateCall.CountRows);
        }

        (var keys, Chunk[] values) = DistinctKeys<TKey>.Run(rows.Query, selector, reads, calls);
        if (rows.WantsCount)
        {
            rows.Remember(values[calls.IndexOf(AggregateCall.CountRows)]);
        }

        var partition = new ColumnPartition<TKey>(rows, selector, keys);
        return (partition, new ComputedFigures<TKey>(run, partition, [.. calls.Zip(values)]) { Meanings = preview.Meanings }, dropsEmpty);
    }

    private (IReadOnlyList<ColumnRead> Reads, PreviewFigures Figures) Preview(IEnumerable<Use<Group<TKey, TRecord, TColumns>>> uses)
    {
        var reads = DistinctKeys<TKey>.Foresee(selector, query, out var key);
        var preview = new PreviewFigures(query);
        foreach (var use in uses.Where(use => MayBeTried(use.Facts)))
        {
            try
            {
                preview.IsConstant = use.Facts?.Has(LambdaTraits.CapturesNothing) == true;
                use.Try(new Group<TKey, TRecord, TColumns>(new(preview, _ => key, handles, items), 0));
            }
            catch (Exception)
            {
                // The stand-in did not suit the lambda. What it would have asked for is computed when it does.
            }
        }

        return (reads, preview);
    }
}
