using System.Diagnostics.CodeAnalysis;
using JsonEngine.Columns;
using JsonEngine.Querying.Lambdas;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>Some items of one group. What is asked of them is computed for all groups at once.</summary>
internal sealed class GroupItems<T>(GroupFigures groups, int group, MemberChoice choice, ItemMaker<T> maker, IEnumerable<T> plain)
    : PlannedItems<T>(maker, plain)
{
    public override QueryItems<T>? AsQuery()
    {
        if (choice.IsLast || groups.FilterOf(group) is not { } rows)
        {
            return null;
        }

        var plan = choice.Filter is null ? rows.Plan : FilterNode.Over(rows.Plan, choice.Filter);
        plan = choice.Order is [] ? plan : new SortNode(plan, choice.Order);
        plan = choice.Count is null ? plan : SliceNode.Over(plan, 0, choice.Count);
        return new(rows.Then(plan), Maker, Plain, choice.Operands.Any(Function.IsLiveRowsNeededBy));
    }

    public override PlannedItems<T>? Where(Expr condition, IEnumerable<T> same) =>
        choice.Count is null ? With(choice with { Filter = Exprs.Both(choice.Filter, condition) }, Maker, same) : null;

    public override PlannedItems<T>? Sort(SortKey[] keys, bool isFurtherKey, IEnumerable<T> same) =>
        choice.Count is null
            ? With(choice with { Order = isFurtherKey ? [.. choice.Order, .. keys] : [.. keys, .. choice.Order] }, Maker, same)
            : null;

    public override PlannedItems<T>? Slice(int skip, int? take, IEnumerable<T> same) =>
        skip <= 0 && take >= 0
            ? With(choice with { Count = Math.Min(take.Value, choice.Count ?? int.MaxValue) }, Maker, same)
            : AsQuery()?.Slice(skip, take, same);

    public GroupItems<T>? Last() => choice.Count is null ? With(choice with { Count = 1, IsLast = true }, Maker, Plain) : null;

    public GroupItems<TItem> Select<TItem>(ItemMaker<TItem> items, IEnumerable<TItem> same) => With(choice, items, same);

    public override bool TryCompute(in AggregateCall call, [NotNullWhen(true)] out Chunk? figures, out int row)
    {
        row = group;
        figures = choice.Count is not null ? null
            : choice.Filter is null ? groups.TryShared(call, group)
            : groups.TryShared(call with { Filter = call.Filter is null ? choice.Filter : new And(choice.Filter, call.Filter) }, group);
        return figures is not null || AsQuery()?.TryCompute(call, out figures, out row) == true;
    }

    public override IEnumerable<T> Read(BoundFacts? reading) =>
        groups.TryItems(group, choice, reading ?? Maker.Layout.Projection, Maker.Make) ?? AsQuery()?.Read(reading) ?? Plain;

    private GroupItems<TItem> With<TItem>(MemberChoice chosen, ItemMaker<TItem> items, IEnumerable<TItem> same) =>
        new(groups, group, chosen, items, same);
}
