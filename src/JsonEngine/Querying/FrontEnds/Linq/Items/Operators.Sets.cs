using JsonEngine.Querying.Lambdas;
using JsonEngine.Querying.Linq;
using JsonEngine.Querying.Plan;

namespace JsonEngine.CompilerServices;

public static partial class Operators
{
    /// <summary>Stands for <see cref="Enumerable"/>'s <c>Distinct</c>.</summary>
    public static IEnumerable<T> Distinct<T>(IEnumerable<T> source)
    {
        if (PlannedItems<T>.Of(source) is not { } items || ColumnOf(items) is not { } column)
        {
            return source.Distinct();
        }

        return new DistinctItems<T>(
            items,
            items.AsQuery() is { } rows
                ? rows.Then(new FirstOfGroupsNode(rows.Query.Plan, [column], [], 1), rows.Plain.Distinct())
                : source.Distinct());
    }

    /// <summary>The source without repeats, where that is quick to get, for an operator that takes it as a set.</summary>
    public static IEnumerable<T> AsSet<T>(IEnumerable<T> source) =>
        PlannedItems<T>.Of(source) is QueryItems<T> && Distinct(source) is DistinctItems<T> distinct ? distinct : source;

    /// <summary>Stands for <see cref="Enumerable"/>'s <c>ToHashSet</c>.</summary>
    public static HashSet<T> ToHashSet<T>(IEnumerable<T> source) => [.. AsSet(source)];

    /// <summary>Stands for <see cref="Enumerable"/>'s <c>Except</c>.</summary>
    public static IEnumerable<T> Except<T>(IEnumerable<T> first, IEnumerable<T> second)
    {
        return second is not null && AsSet(first) is DistinctItems<T> distinct ? Without(distinct, second) : first.Except(second!);

        // Items that are distinct already need not be kept.
        static IEnumerable<T> Without(IEnumerable<T> items, IEnumerable<T> others)
        {
            var unwanted = ToHashSet(others);
            foreach (var item in items.Where(item => !unwanted.Contains(item)))
            {
                yield return item;
            }
        }
    }

    /// <summary>Stands for <see cref="Enumerable"/>'s <c>Contains</c>.</summary>
    public static bool Contains<T>(IEnumerable<T> source, T value)
    {
        // NaN equals itself here, and a lone surrogate has no UTF-8.
        bool isPlain = value is not double.NaN && (value as string)?.Any(char.IsSurrogate) != true;
        return isPlain && PlannedItems<T>.Of(source) is { } items && ColumnOf(items) is { } column
            && items.Where(Exprs.Equal(column, PlainValues.ToLiteral(value)!), []) is { } found
            && TryFigure(found is QueryItems<T> ? found.Slice(0, 1, []) : found, AggregateCall.CountRows, out long count)
            ? count > 0
            : source.Contains(value);
    }

    /// <summary>The expression whose values the items are, if they are equal just when the plan takes them to be.</summary>
    private static Expr? ColumnOf<T>(PlannedItems<T> items) =>
        (typeof(T) == typeof(string) || PlainValues.TypeOf<T>() is not null) && KnownFacts.IdentityOf(items.Maker.Layout) is { } value
            && !Function.IsLiveRowsNeededBy(value)
            ? value
            : null;
}
