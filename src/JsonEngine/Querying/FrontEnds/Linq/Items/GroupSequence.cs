using System.Collections;

namespace JsonEngine.Querying.Linq;

/// <summary>The groups of an intercepted <c>GroupBy</c>, which collect the lambdas of later operators until they are enumerated.</summary>
internal sealed class GroupSequence<T>(Func<IEnumerable<Use<T>>, IEnumerable<T>> run) : IOrderedEnumerable<T>
{
    public GroupSequence<T> Before(Use<T> use) => Then(use, groups => groups);

    public GroupSequence<T> Then(Use<T>? use, Func<IEnumerable<T>, IEnumerable<T>> apply) =>
        new(uses => apply(run(use is { } first ? uses.Prepend(first) : uses)));

    public IOrderedEnumerable<T> CreateOrderedEnumerable<TKey>(Func<T, TKey> keySelector, IComparer<TKey>? comparer, bool descending) =>
        Then(null, groups => ((IOrderedEnumerable<T>)groups).CreateOrderedEnumerable(keySelector, comparer, descending));

    public IEnumerator<T> GetEnumerator() => run([]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
