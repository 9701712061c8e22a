using System.Numerics;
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
    private SieveStep[] Sieve { get; init; } = [];

    public override ResultSource<Group<TKey, TRecord, TColumns>> Sieved(SieveStep[] steps)
    {
        if (Sieve.Length > 0 || IsCalledForEachRow())
        {
            return this;
        }

        (steps[^1] as SieveStep.Total)?.IsTaken = true;
        return new GroupSource<TKey, TRecord, TColumns>(query, selector, handles, items, keepsEmpty) { Sieve = steps };
    }

    public override PickedRows<Group<TKey, TRecord, TColumns>>? Picked(Use<Group<TKey, TRecord, TColumns>> use)
    {
        // The key is made of the picked item, so the members must be what the key's lambda takes.
        if (use.Facts?.Has(LambdaTraits.PicksRows) != true || query.Engine.IsRemote || keepsEmpty || selector.Bucket is not null
            || IsCalledForEachRow() || !selector.GivesColumns || selector.Bound!.Reads.Count == 0 || selector.Bound.Layout != items.Layout
            || Preview([use]).Figures.Choices.ToArray() is not [{ Count: > 0, Filter: null } choice]
            || choice.Operands.Any(Function.IsLiveRowsNeededBy))
        {
            return null;
        }

        return new(
            query.Then(choice.Of(query.Plan, [.. selector.Bound.Reads.Select(read => read.Key)])),
            items,
            new(items.Layout, row => new(new(new PickedRow(row), _ => selector.Select(row, null), handles, items), 0)),
            PickedRow.FactsOf(use.Facts, selector.Facts!));
    }

    public override IEnumerable<Group<TKey, TRecord, TColumns>> Run(
        RunSettings settings, IEnumerable<Use<Group<TKey, TRecord, TColumns>>> uses) => Lend(settings, uses).Select(Keep);

    public override Group<TKey, TRecord, TColumns> Keep(Group<TKey, TRecord, TColumns> lent) => lent.Copy();

    public override IEnumerable<Group<TKey, TRecord, TColumns>> Lend(
        RunSettings settings, IEnumerable<Use<Group<TKey, TRecord, TColumns>>> uses)
    {
        if (Sieve is [.., SieveStep.Total total]
            && (new SievePlan(Sieve, Preview(uses).Figures, items.Layout).Value is not { } value || total.Call(value) is null))
        {
            yield break;
        }

        var run = query with { Settings = settings };
        var rows = IsCalledForEachRow() ? null : new SameRows(run);
        try
        {
            var (partition, figures, wanted) = rows is null ? GroupRowByRow(run) : GroupColumns(run, rows, uses);
            var group = new Group<TKey, TRecord, TColumns>(new(figures, partition.KeyOf, handles, items), 0);
            for (int word = 0; word < wanted.Length; word++)
            {
                for (ulong bits = wanted[word]; bits != 0; bits &= bits - 1)
                {
                    group.MoveTo((word << 6) + BitOperations.TrailingZeroCount(bits));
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

    public override long Count(RunSettings settings)
    {
        if (IsCalledForEachRow())
        {
            return base.Count(settings);
        }

        var rows = new SameRows(query with { Settings = settings });
        try
        {
            return Bits.Count(GroupColumns(query with { Settings = settings }, rows, [], isOnlyCounted: true).Wanted);
        }
        finally
        {
            rows.Release();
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

    private (Partition<TKey>, GroupFigures, ulong[] Wanted) GroupRowByRow(BoundQuery run)
    {
        var partition = new RowPartition<TKey>(run, selector);
        return (partition, new ComputedFigures<TKey>(run, partition, []), Bits.All(partition.Count));
    }

    private (Partition<TKey>, GroupFigures, ulong[] Wanted) GroupColumns(
        BoundQuery run, SameRows rows, IEnumerable<Use<Group<TKey, TRecord, TColumns>>> uses, bool isOnlyCounted = false)
    {
        var (reads, preview) = Preview(uses);
        var calls = preview.Calls;

        // A key that reads no column makes one group of all rows, but LINQ has no group where there is no row.
        bool dropsEmpty = reads.Count == 0 && selector.Bucket is null && !keepsEmpty;
        bool mayShift = selector.Facts?.Has(LambdaTraits.CapturesNothing) == false
            && reads.Any(read => read.Key is StepStart<TKey> or Function { NeedsLiveRows: true });
        if ((dropsEmpty || mayShift || rows.WantsCount || (keepsEmpty && calls.Count == 0)) && !calls.Contains(AggregateCall.CountRows))
        {
            calls.Add(AggregateCall.CountRows);
        }

        var sieved = new SievePlan(Sieve, preview, items.Layout);
        bool ignoresKeys = isOnlyCounted || sieved is { Last: SieveStep.Total, MayHideFaults: false };
        (var keys, Chunk[] values) = DistinctKeys<TKey>.Run(rows.Query, selector, reads, calls, ignoresKeys);
        if (rows.WantsCount)
        {
            rows.Remember(values[calls.IndexOf(AggregateCall.CountRows)]);
        }

        var partition = new ColumnPartition<TKey>(rows, selector, keys)
        {
            Sizes = mayShift ? values[calls.IndexOf(AggregateCall.CountRows)] as NumericChunk : null,
        };
        var figures = new ComputedFigures<TKey>(run, partition, [.. calls.Zip(values)]) { Meanings = preview.Meanings };
        bool isEmpty = dropsEmpty && !(values[calls.IndexOf(AggregateCall.CountRows)] is NumericChunk { Length: > 0 } counts
            && counts.GetInt64(0) > 0);
        var sieve = new GroupSieve<TKey>(sieved, partition, figures, run.Settings);
        ulong[]? wanted = isEmpty || keys.Count == 0 ? [] : sieve.Run(keys.HasGaps || values.Any(figure => figure.HasNulls));
        return (partition, figures, wanted ?? (Sieve is [.., SieveStep.Total] ? [] : Bits.All(keys.Count)));
    }

    private (IReadOnlyList<ColumnRead> Reads, PreviewFigures Figures) Preview(IEnumerable<Use<Group<TKey, TRecord, TColumns>>> uses)
    {
        var reads = DistinctKeys<TKey>.Foresee(selector, query, out var key);
        var preview = new PreviewFigures(query);
        foreach (var use in uses.Where(use => MayBeTried(use.Facts)))
        {
            preview.Try(() => use.Try(new Group<TKey, TRecord, TColumns>(new(preview, _ => key, handles, items), 0)), use.Facts);
        }

        return (reads, preview);
    }
}
