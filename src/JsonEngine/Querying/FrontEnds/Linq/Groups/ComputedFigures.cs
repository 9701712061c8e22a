using System.Collections.Concurrent;
using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>
/// The real figures of a grouping. What the preview did not show costs one more pass, for all groups. But a call that depends on its
/// group, as a comparison with the group's own average does, is new for every group: after a few of those, each is computed from
/// its group's rows alone.
/// </summary>
internal sealed class ComputedFigures<TKey>(BoundQuery query, Partition<TKey> partition, (AggregateCall Call, Chunk Values)[] foreseen)
    : GroupFigures
{
    // The first group to ask for anything asks for what all will need.
    private const int PassesForFirstGroup = 32, PassesForOthers = 4;

    private readonly ConcurrentDictionary<AggregateCall, Chunk?> _late = [];
    private readonly ConcurrentDictionary<MemberChoice, GroupMembers?> _members = [];
    private readonly IReadOnlySet<int> _allColumns = query.Plan.AllColumns;
    private int _firstGroup = -1, _firstPasses, _otherPasses;

    public override Chunk Get(in AggregateCall call, int group, out int row)
    {
        if (TryShared(call, group) is { } values)
        {
            row = group;
            return values;
        }

        row = 0;
        return Totals.Of(QueryOf(group, call.Operands.SelectMany(operand => operand.ColumnsOf(query.Schema)).ToHashSet()), call);
    }

    public override Chunk? TryShared(in AggregateCall call, int group)
    {
        foreach (ref readonly var figure in foreseen.AsSpan())
        {
            if (figure.Call.IsPlainly(call))
            {
                return figure.Values;
            }
        }

        return FindOrCompute(call, group);
    }

    public override GroupMembers? TryMembers(MemberChoice choice, IReadOnlySet<int>? columns, int group)
    {
        columns ??= _allColumns;
        bool isKnown = _members.TryGetValue(choice, out var members);
        if (isKnown && members?.Has(columns) != false)
        {
            return members;
        }

        var wanted = members is null ? columns : columns.Union(members.Columns).ToHashSet();
        return isKnown || choice == MemberChoice.All || TrySpendPass(choice.Operands, group)
            ? _members[choice] = Try(choice.Operands, () => partition.Gather(choice, wanted))
            : null;
    }

    public override BoundQuery QueryOf(int group, IReadOnlySet<int>? columns) =>
        FilterOf(group) ?? TryMembers(MemberChoice.All, columns, group)!.QueryOf(group, columns ?? _allColumns, query.Settings);

    public override BoundQuery? FilterOf(int group) =>
        partition.CanFilter ? query.Then(FilterNode.Over(query.Plan, partition.FilterOf(group))) : null;

    private static bool IsForOneRow(Expr value) => value is RowByRow || value.Operands.Any(IsForOneRow);

    private Chunk? FindOrCompute(AggregateCall call, int group)
    {
        foreach (ref readonly var figure in foreseen.AsSpan())
        {
            if (figure.Call.Kind == call.Kind && figure.Call == call)
            {
                return figure.Values;
            }
        }

        return _late.TryGetValue(call, out var values) ? values
            : TrySpendPass(call.Operands, group) ? _late[call] = Try(call.Operands, () => partition.Compute(call))
            : null;
    }

    private bool TrySpendPass(IEnumerable<Expr> operands, int group)
    {
        Interlocked.CompareExchange(ref _firstGroup, group, -1);
        return query.Engine.IsRemote || partition.Count == 1 || (!operands.Any(IsForOneRow) && (group == _firstGroup
            ? _firstPasses < PassesForFirstGroup && Interlocked.Increment(ref _firstPasses) > 0
            : !partition.CanFilter && _otherPasses < PassesForOthers && Interlocked.Increment(ref _otherPasses) > 0));
    }

    private T? Try<T>(IEnumerable<Expr> operands, Func<T?> pass)
        where T : class
    {
        try
        {
            return pass();
        }
        catch (Exception fault)
            when (fault is not OperationCanceledException && !query.Engine.IsRemote && operands.Any(Function.IsLiveRowsNeededBy))
        {
            // It may have failed on a row of a group that never asks.
            return null;
        }
    }
}
