using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Plan;

namespace JsonEngine;

/// <summary>A query over sorted rows.</summary>
/// <typeparam name="TRecord">The generated record.</typeparam>
/// <typeparam name="TColumns">The generated column handles.</typeparam>
/// <typeparam name="TRow">The generated row view.</typeparam>
public sealed class OrderedQuery<TRecord, TColumns, TRow> : Query<TRecord, TColumns, TRow>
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

    private OrderedQuery<TRecord, TColumns, TRow> Then(SortKey key) =>
        new(Bound.Then(((SortNode)Bound.Plan).ThenBy(key)), Forms, Handles);
}
