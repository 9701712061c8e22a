using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Linq;
using JsonEngine.Querying.Plan;

namespace JsonEngine;

/// <summary>A query over sorted rows.</summary>
/// <typeparam name="TRecord">The generated record.</typeparam>
/// <typeparam name="TColumns">The generated column handles.</typeparam>
/// <typeparam name="TRow">The generated row view.</typeparam>
public sealed class OrderedQuery<TRecord, TColumns, TRow> : Query<TRecord, TColumns, TRow>, IOrderedEnumerable<TRecord>
{
    internal OrderedQuery(BoundQuery bound, RowForms<TRecord, TColumns, TRow> forms, HandleSet<TColumns> handles)
        : base(bound, forms, handles)
    {
    }

    /// <summary>Sorts equal rows by a further key, least first.</summary>
    public OrderedQuery<TRecord, TColumns, TRow> ThenBy<TColumn>(Func<TColumns, TColumn> key)
        where TColumn : IColumn => Then(new SortKey(Describe(key), Descending: false));

    /// <summary>Sorts equal rows by a further key, greatest first.</summary>
    public OrderedQuery<TRecord, TColumns, TRow> ThenByDescending<TColumn>(Func<TColumns, TColumn> key)
        where TColumn : IColumn => Then(new SortKey(Describe(key), Descending: true));

    IOrderedEnumerable<TRecord> IOrderedEnumerable<TRecord>.CreateOrderedEnumerable<TKey>(
        Func<TRecord, TKey> keySelector, IComparer<TKey>? comparer, bool descending) =>
        TiedRecords<TRecord>.Of(Bound, Forms.RecordAt).CreateOrderedEnumerable(keySelector, comparer, descending);

    private OrderedQuery<TRecord, TColumns, TRow> Then(SortKey key) =>
        new(Bound.Then(((SortNode)Bound.Plan).ThenBy(key)), Forms, Handles);
}
