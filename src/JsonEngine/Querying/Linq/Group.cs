using System.Collections;
using JsonEngine.Columns;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Linq;
using JsonEngine.Querying.Plan;

namespace JsonEngine;

/// <summary>
/// The rows that share a key. Its aggregates are computed on the columns for all groups at once; enumerating it makes records.
/// </summary>
/// <typeparam name="TKey">The key.</typeparam>
/// <typeparam name="TRecord">The generated record.</typeparam>
/// <typeparam name="TColumns">The generated column handles.</typeparam>
public sealed class Group<TKey, TRecord, TColumns> : RowSet<TColumns>, IGrouping<TKey, TRecord>
{
    private readonly GroupFigures<TKey, TRecord, TColumns> _figures;
    private readonly Expr? _filter;

    internal Group(GroupFigures<TKey, TRecord, TColumns> figures, int index, Expr? filter = null) =>
        (_figures, Index, _filter) = (figures, index, filter);

    /// <summary>What the rows share.</summary>
    public TKey Key => _figures.Keys[Index];

    internal int Index { get; set; }

    private protected override TColumns Columns => _figures.Columns;

    /// <summary>The part of the group that meets a condition, as in <c>g.Where(e => e.Metrics.Success).Average(...)</c>.</summary>
    public Group<TKey, TRecord, TColumns> Where(Func<TColumns, Condition> condition) =>
        new(_figures, Index, Exprs.Both(_filter, condition.Over(Columns)));

    /// <inheritdoc/>
    public IEnumerator<TRecord> GetEnumerator() => _figures.RecordsOf(Index, _filter).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal Group<TKey, TRecord, TColumns> At(int index) => new(_figures, index, _filter);

    private protected override Chunk Compute(in AggregateCall call, out int row)
    {
        row = Index;
        return _filter is null ? _figures.Get(call) : _figures.Get(call with { Filter = Exprs.Both(call.Filter, _filter) });
    }
}
