using System.Collections;
using System.Diagnostics.CodeAnalysis;
using JsonEngine.Columns;
using JsonEngine.Querying.Lambdas;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>A sequence whose items come from rows that the plan can work on.</summary>
internal interface IHasPlannedItems<T>
{
    PlannedItems<T>? Items { get; }
}

/// <summary>
/// What LINQ to Objects' operators give when they are applied to a query or a group and intercepted. Each step is in the plan, and
/// also in <paramref name="plain"/>, the same sequence by LINQ to Objects. That one takes over when the plan cannot go on, and when
/// a lambda throws: the plan works ahead, so it may have met a row that LINQ to Objects never gets to.
/// </summary>
internal abstract class PlannedItems<T>(ItemMaker<T> maker, IEnumerable<T> plain) : IOrderedEnumerable<T>, IHasPlannedItems<T>
{
    public ItemMaker<T> Maker => maker;

    public IEnumerable<T> Plain => plain;

    PlannedItems<T> IHasPlannedItems<T>.Items => this;

    public static PlannedItems<T>? Of(IEnumerable<T>? source) => (source as IHasPlannedItems<T>)?.Items;

    /// <summary>The same items as a query of their own, which can take any step. Null unless that is quick.</summary>
    public abstract QueryItems<T>? AsQuery();

    /// <summary>Each step gives null where it cannot follow those before it.</summary>
    public abstract PlannedItems<T>? Where(Expr condition, IEnumerable<T> same);

    public abstract PlannedItems<T>? Sort(SortKey[] keys, bool isFurtherKey, IEnumerable<T> same);

    public abstract PlannedItems<T>? Slice(int skip, int? take, IEnumerable<T> same);

    /// <summary>A figure of the rows, as a chunk and its row there.</summary>
    public abstract bool TryCompute(in AggregateCall call, [NotNullWhen(true)] out Chunk? figures, out int row);

    /// <summary>The items, of which only <paramref name="reading"/> is looked at; with none, whole.</summary>
    public abstract IEnumerable<T> Read(BoundFacts? reading);

    public IEnumerator<T> GetEnumerator() => Read(null).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public IOrderedEnumerable<T> CreateOrderedEnumerable<TKey>(Func<T, TKey> keySelector, IComparer<TKey>? comparer, bool descending) =>
        ((IOrderedEnumerable<T>)plain).CreateOrderedEnumerable(keySelector, comparer, descending);
}
