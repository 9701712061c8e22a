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
public sealed class Group<TKey, TRecord, TColumns> : RowSet<TColumns>, IGrouping<TKey, TRecord>, IHasPlannedItems<TRecord>
{
    private readonly Shared _shared;
    private readonly Expr? _filter;
    private (bool IsMade, TKey Value) _key;

    internal Group(Shared shared, int index, Expr? filter = null) => (_shared, Index, _filter) = (shared, index, filter);

    /// <summary>What the rows share.</summary>
    public TKey Key => (_key.IsMade ? _key : MakeKey()).Value;

    PlannedItems<TRecord> IHasPlannedItems<TRecord>.Items =>
        new GroupItems<TRecord>(_shared.Figures, Index, _filter is null ? MemberChoice.All : new(_filter, [], null), _shared.Items, this);

    internal int Index { get; private set; }

    private protected override HandleSet<TColumns> Handles => _shared.Handles!;

    private protected override GroupFigures Figures => _shared.Figures;

    /// <summary>The part of the group that meets a condition, as in <c>g.Where(e => e.Metrics.Success).Average(...)</c>.</summary>
    public Group<TKey, TRecord, TColumns> Where(Func<TColumns, Condition> condition) =>
        new(_shared, Index, Exprs.Both(_filter, Describe(condition)));

    /// <inheritdoc/>
    public IEnumerator<TRecord> GetEnumerator()
    {
        var records = _shared.Figures.TryItems(Index, new(_filter, [], null), _shared.Items.Layout.Projection, _shared.Items.Make);
        if (records is not null)
        {
            return records.GetEnumerator();
        }

        var rows = _shared.Figures.QueryOf(Index, columns: null);
        return _shared.Items.Read(rows.Then(FilterNode.Over(rows.Plan, _filter!)), reading: null).GetEnumerator();
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal Group<TKey, TRecord, TColumns> Copy() => new(_shared, Index, _filter);

    internal void MoveTo(int index) => (Index, _key) = (index, default);

    private protected override Chunk Compute(in AggregateCall call, out int row) => _filter is null
        ? _shared.Figures.Get(call, Index, out row)
        : _shared.Figures.Get(call with { Filter = call.Filter is null ? _filter : new And(_filter, call.Filter) }, Index, out row);

    private (bool, TKey Value) MakeKey()
    {
        // The flag goes last, for another thread that reads the key at the same time.
        _key.Value = _shared.KeyOf(Index);
        Volatile.Write(ref _key.IsMade, true);
        return _key;
    }

    /// <summary>What all groups of one run have in common. Those that only lambdas over records see have no handles.</summary>
    internal sealed record Shared(GroupFigures Figures, Func<int, TKey> KeyOf, HandleSet<TColumns>? Handles, ItemMaker<TRecord> Items);
}
