using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>
/// Projections that the plan sorts before they are made. <paramref name="plain"/> takes over if a further key is not a formula.
/// </summary>
internal sealed class SortedRows<T>(RowSource<T> rows, OrderedSource<T> plain) : OrderedSource<T>
{
    public override bool IsDownload => rows.IsDownload;

    public static OrderedSource<T> Of<TKey>(ResultSource<T> input, ResultKey<T, TKey> key) =>
        Then(input as RowSource<T>, key, isFurtherKey: false, new OrderedSource<T, TKey>(input, key, []));

    public override OrderedSource<T> ThenBy<TKey>(ResultKey<T, TKey> key) => Then(rows, key, isFurtherKey: true, plain.ThenBy(key));

    public override IEnumerable<T> Run(RunSettings settings, IEnumerable<Use<T>> uses) => rows.Run(settings, uses);

    public override string Explain(RunSettings settings, IEnumerable<Use<T>> uses) => rows.Explain(settings, uses);

    public override QueryItems<T>? Planned(RunSettings settings, IEnumerable<T> same) => rows.Planned(settings, same);

    public override ResultSource<T> Skip(int count) => rows.Skip(count);

    public override ResultSource<T> Take(int count) => rows.Take(count);

    private static OrderedSource<T> Then<TKey>(RowSource<T>? rows, ResultKey<T, TKey> key, bool isFurtherKey, OrderedSource<T> plain)
    {
        bool sortsAlike = !key.HasComparer && (typeof(TKey) == typeof(string) || PlainValues.TypeOf<TKey>() is not null);
        return sortsAlike && rows?.Express(key.Selector, key.Facts) is { } value
            ? new SortedRows<T>(rows.Sort(new SortKey(value, key.IsDescending), isFurtherKey, plain), plain)
            : rows is { IsDownload: true } ? throw Downloads.Refusal()
            : plain;
    }
}
