using System.Numerics;
using JsonEngine.Querying.Lambdas;

namespace JsonEngine.CompilerServices;

public static partial class Operators
{
    /// <summary>Stands for <see cref="Enumerable"/>'s <c>Aggregate</c>.</summary>
    /// <param name="source">The rows.</param>
    /// <param name="seed">The total of no rows.</param>
    /// <param name="step">Takes a row into a total.</param>
    /// <param name="facts">Of <paramref name="step"/>, as a lambda from a row to its share.</param>
    /// <param name="name"><c>Sum</c>, <c>Min</c> or <c>Max</c>, if the total is that of the seed and the shares.</param>
    public static TTotal Aggregate<T, TTotal>(
        IEnumerable<T> source, TTotal seed, Func<TTotal, T, TTotal> step, LambdaFacts facts, string? name) =>
        Fold(seed, step, facts, name)(source);

    /// <summary>Stands for <see cref="Enumerable"/>'s <c>AggregateBy</c>, with arguments as for <see cref="Aggregate"/>.</summary>
    public static IEnumerable<KeyValuePair<TKey, TTotal>> AggregateBy<T, TKey, TTotal>(
        IEnumerable<T> source,
        Func<T, TKey> key,
        LambdaFacts keyFacts,
        TTotal seed,
        Func<TTotal, T, TTotal> step,
        LambdaFacts facts,
        string? name,
        IEqualityComparer<TKey>? comparer)
        where TKey : notnull
    {
        var fold = Fold(seed, step, facts, name);
        return name is not null && comparer is null && GroupsOf(source, key, keyFacts) is { } groups
            ? groups.Then(groups.Source.Select(PairOf, KnownFacts.Data))
            : Reading(source, keyFacts.Beside(facts)).AggregateBy(key, seed, step, comparer);

        KeyValuePair<TKey, TTotal> PairOf(IGrouping<TKey, T> group)
        {
            var total = fold(group);
            return new(group.Key ?? throw new ArgumentNullException(nameof(key)), total);
        }
    }

    private static Func<IEnumerable<T>, TTotal> Fold<T, TTotal>(TTotal seed, Func<TTotal, T, TTotal> step, LambdaFacts facts, string? name)
    {
        // One delegate for all groups, so that they share a pass.
        var start = name == nameof(Enumerable.Sum) ? default! : seed;
        Func<T, TTotal> share = item => step(start, item);
        return items => name is not null && TryAggregate(items, share, facts, name, out TTotal figure) && !HidesNaN(items)
            ? (TTotal)((seed, figure) switch
            {
                (int a, int b) => Combine(a, b, name),
                (long a, long b) => Combine(a, b, name),
                (double a, double b) => Combine(a, b, name),
                (decimal a, decimal b) => Combine(a, b, name),
                _ => throw new ArgumentException("Only numbers are folded by name.", nameof(name)),
            })
            : Reading(items, facts).Aggregate(seed, step);

        // Math.Max gives NaN if it meets one. Of LINQ's aggregates only Min does.
        bool HidesNaN(IEnumerable<T> items) => seed is double && name == nameof(Enumerable.Max)
            && (!TryAggregate(items, share, facts, nameof(Enumerable.Min), out double least) || double.IsNaN(least));
    }

    private static object Combine<TNumber>(TNumber seed, TNumber figure, string name)
        where TNumber : INumber<TNumber> => name switch
        {
            nameof(Enumerable.Sum) => seed + figure,
            nameof(Enumerable.Min) => TNumber.Min(seed, figure),
            _ => TNumber.Max(seed, figure),
        };
}
