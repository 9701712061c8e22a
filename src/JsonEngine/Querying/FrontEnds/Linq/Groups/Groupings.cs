using JsonEngine.Querying.Execution;

namespace JsonEngine.Querying.Linq;

/// <summary>Groups as the interface that LINQ to Objects' <c>GroupBy</c> gives.</summary>
internal sealed class Groupings<TKey, T>(ResultSource<Group<TKey, T, ValueTuple>> groups) : ResultSource<IGrouping<TKey, T>>
{
    public override IEnumerable<IGrouping<TKey, T>> Run(RunSettings settings, IEnumerable<Use<IGrouping<TKey, T>>> uses) =>
        groups.Run(settings, uses.Select(OfGroups));

    public override IEnumerable<IGrouping<TKey, T>> Lend(RunSettings settings, IEnumerable<Use<IGrouping<TKey, T>>> uses) =>
        groups.Lend(settings, uses.Select(OfGroups));

    public override long Count(RunSettings settings) => groups.Count(settings);

    public override IGrouping<TKey, T> Keep(IGrouping<TKey, T> lent) => groups.Keep((Group<TKey, T, ValueTuple>)lent);

    public override ResultSource<IGrouping<TKey, T>> Sieved(SieveStep[] steps) => new Groupings<TKey, T>(groups.Sieved(steps));

    public override PickedRows<IGrouping<TKey, T>>? Picked(Use<IGrouping<TKey, T>> use) => groups.Picked(OfGroups(use)) is { } picked
        ? new(picked.Query, picked.Items, new(picked.Groups.Layout, picked.Groups.Make), picked.Facts)
        : null;

    public override string Explain(RunSettings settings, IEnumerable<Use<IGrouping<TKey, T>>> uses) =>
        groups.Explain(settings, uses.Select(OfGroups));

    private static Use<Group<TKey, T, ValueTuple>> OfGroups(Use<IGrouping<TKey, T>> use) => new(use.Try, use.Facts, use.IsLast);
}
