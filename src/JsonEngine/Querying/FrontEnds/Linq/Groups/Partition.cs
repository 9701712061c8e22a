using System.Diagnostics;
using JsonEngine.Columns;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>How the rows of one run of a query fall into groups, which are numbered in order of first appearance.</summary>
internal abstract class Partition<TKey>
{
    public abstract int Count { get; }

    /// <summary>Whether the groups are so few that a pass over all rows for each is quicker than sorting the rows into them.</summary>
    public virtual bool CanFilter => false;

    public abstract TKey KeyOf(int group);

    /// <summary>The condition that the rows of a group meet, if it <see cref="CanFilter"/>.</summary>
    public virtual Expr FilterOf(int group) => throw new UnreachableException();

    /// <summary>One more pass, which gives a figure for every group. Null if it can only be had for one group at a time.</summary>
    public abstract Chunk? Compute(AggregateCall call);

    /// <summary>One more pass, which gives some rows of every group. It gives all rows for certain, and may give null for less.</summary>
    public abstract GroupMembers? Gather(MemberChoice choice, IReadOnlySet<int> columns);
}

/// <summary>Some of a group's rows: those that pass a filter, sorted, and of these the first, or the last one.</summary>
internal sealed record MemberChoice(Expr? Filter, SortKey[] Order, int? Count)
{
    public static MemberChoice All { get; } = new(null, [], null);

    /// <summary>Only with a count of one.</summary>
    public bool IsLast { get; init; }

    /// <summary>The chosen rows of each group, from rows that have passed the filter.</summary>
    public FirstOfGroupsNode Of(PlanNode rows, IReadOnlyList<Expr> keys) =>
        new(rows, keys, [.. Order.Select(key => key with { Descending = key.Descending != IsLast })], Count!.Value)
        {
            PrefersLater = IsLast,
        };

    public bool Equals(MemberChoice? other) => other is not null && Count == other.Count && IsLast == other.IsLast
        && Filter == other.Filter && Order.AsSpan().SequenceEqual(other.Order);

    public override int GetHashCode() => HashCode.Combine(Filter, Order.Length, Count);

    public IEnumerable<Expr> Operands => Order.Select(key => key.Value).Concat(Filter is null ? [] : [Filter]);
}
