using System.Runtime.InteropServices;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Lambdas;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>
/// The keys of a pure selector. The engine groups by what the selector reads, the selector is called once for each combination,
/// and combinations with equal keys are joined. Where the compiler has not said what it reads, a call that meets one more column
/// adds it, and the grouping runs again.
/// </summary>
internal sealed class DistinctKeys<TKey>
{
    private readonly KeySelector<TKey> _selector;
    private readonly RowReader _reader;
    private readonly Chunk? _starts;
    private TKey[]? _keys;

    private DistinctKeys(
        KeySelector<TKey> selector, TableSchema schema, IReadOnlyList<ColumnRead> reads, Segment combinations, Unread unread)
    {
        var chunks = new Chunk?[schema.Columns.Count];
        foreach (var (position, read) in reads.Index())
        {
            chunks[read.Column.Index] = read.Key is Bands bands ? bands.Examples(combinations[position]) : combinations[position];
        }

        (_selector, Reads, Needed, Count) = (selector, reads, reads, combinations.RowCount);
        _reader = new RowReader(schema, new Segment(Count, chunks), unread);
        _starts = selector.Bucket is null ? null : combinations[reads.Count];
    }

    // For a selector that needs more than what decides its key, each combination's first row stands for it.
    private DistinctKeys(
        KeySelector<TKey> selector, TableSchema schema, IReadOnlyList<ColumnRead> reads, Segment firstRows, Segment keys)
    {
        _starts = selector.Bucket is null ? null : keys[reads.Count];
        (_selector, Reads, Needed, Count) = (selector, reads, selector.Bound!.Reads, firstRows.RowCount);
        _reader = new RowReader(schema, firstRows, Unread.Skipped, Needed);
    }

    /// <summary>What the engine groups by.</summary>
    public IReadOnlyList<ColumnRead> Reads { get; }

    /// <summary>What the selector needs of a row.</summary>
    public IReadOnlyList<ColumnRead> Needed { get; }

    public int Count { get; private set; }

    /// <summary>Whether a value that some key is made of is missing.</summary>
    public bool HasGaps { get; private set; }

    /// <summary>Null if each combination is a group.</summary>
    public Regrouping? Regrouping { get; private set; }

    public TKey this[int group] => _keys is { } keys ? keys[group] : _selector.Select(new RowCursor(_reader, group), _starts);

    /// <summary>Whether the selector still gives each combination its key, which a captured variable could have changed.</summary>
    public bool AreUnchanged() => _keys is null || _selector.Facts?.Has(LambdaTraits.CapturesNothing) == true
        || _selector.Bound?.Formula is not null || Enumerable.Range(0, Regrouping?.Targets.Length ?? Count).All(combination =>
        (_selector.Comparer ?? EqualityComparer<TKey>.Default).Equals(
            _selector.Select(new RowCursor(_reader, combination), _starts), _keys[Regrouping?.Targets[combination] ?? combination]));

    /// <summary>The condition that a group's rows meet, where that is only to have its values in the columns.</summary>
    public Expr? FilterOf(int group) => Regrouping is null && _starts is null && Reads is [_, ..] && Reads == Needed
        && Reads.All(read => read.Key is ColumnRef { Type: ColumnType.Text or ColumnType.Integer })
        ? Reads.Select(read => Exprs.Equal(read.Key, Constants.At(_reader.Find(read.Column.Index)!, group, read.Column.Type)))
            .Aggregate(Logic.And)
        : null;

    /// <summary>What a selector reads, as far as can be told before any row is, and a key of stand-ins.</summary>
    public static IReadOnlyList<ColumnRead> Foresee(KeySelector<TKey> selector, BoundQuery query, out TKey key)
    {
        var noted = RowReader.Preview(query.Schema, row => selector.Select(row, null), out key);
        return !KnowsReads(selector, query) ? [.. noted.Select(column => ColumnRead.Whole(query.Schema[column]))]
            : query.Engine.IsRemote ? [.. selector.Bound!.Reads.Select(read => read.Key is Bands ? ColumnRead.Whole(read.Column) : read)]
            : selector.Narrowed(query.Engine.Loaded is not null) ?? selector.Bound!.Deciding;
    }

    public static AggregateNode Plan(
        PlanNode input, KeySelector<TKey> selector, IEnumerable<ColumnRead> reads, IReadOnlyList<AggregateCall> calls,
        bool ignoresKeys = false) =>
        new(input, [.. reads.Select(read => read.Key), .. selector.Bucket is { } bucket ? [bucket] : Array.Empty<Expr>()], calls)
        {
            IgnoresKeys = ignoresKeys && selector.GivesColumns,
        };

    /// <summary>The keys in order of first appearance, and a chunk of figures for each call.</summary>
    public static (DistinctKeys<TKey> Keys, Chunk[] Figures) Run(
        BoundQuery query, KeySelector<TKey> selector, IReadOnlyList<ColumnRead> reads, IReadOnlyList<AggregateCall> calls,
        bool ignoresKeys = false)
    {
        bool knowsReads = KnowsReads(selector, query);
        while (true)
        {
            var groups = query.Engine.Group(Plan(query.Plan, selector, reads, calls, ignoresKeys), query.Settings);
            if (!query.Engine.IsRemote && ValuesAsKeys(selector, reads, groups.Keys) is { } values)
            {
                var firstRows = new Segment(values.Length, [.. query.Schema.Columns.Select(_ => new NullChunk(values.Length))]);
                var plain = new DistinctKeys<TKey>(selector, query.Schema, reads, firstRows, groups.Keys) { _keys = values };
                plain.HasGaps = groups.Keys.Chunks.Any(chunk => chunk!.HasNulls);
                return (plain, groups.Finish(null));
            }

            var deciding = query.Engine.IsRemote ? selector.Bound?.Deciding : reads;
            var keys = selector.Bound is { } bound && (query.Engine.IsRemote ? bound.DecidingColumns : reads) != bound.Reads
                ? new(selector, query.Schema, deciding!, FirstRows(query, selector, deciding!, groups.Keys.RowCount), groups.Keys)
                : new DistinctKeys<TKey>(selector, query.Schema, reads, groups.Keys, knowsReads ? Unread.Skipped : Unread.Noted);
            keys.HasGaps = groups.Keys.Chunks.Any(chunk => chunk?.HasNulls == true);

            // Keys that are distinct already, and cannot throw, are only made for the groups that are looked at.
            if ((knowsReads && (selector.GivesColumns || (selector.Bound!.AreResultsDistinct && !keys.HasGaps && !query.Engine.IsRemote)))
                || keys.TryMakeAll())
            {
                return (keys, groups.Finish(keys.Regrouping));
            }

            reads = [.. reads, .. keys._reader.Lacking!.Select(column => ColumnRead.Whole(query.Schema[column]))];
        }
    }

    // A key that the plan has computed needs no call of its lambda, and so no row.
    private static TKey[]? ValuesAsKeys(KeySelector<TKey> selector, IReadOnlyList<ColumnRead> reads, Segment groups)
    {
        var call = reads is [{ Key: Function { NeedsLiveRows: true } only }] ? only : null;
        var part = call ?? (selector.Bound?.WholePart is { Type: not ColumnType.Boolean } formula ? formula : null);
        if (selector.Bucket is not null || part is null || PlainValues.TypeOf<TKey>() != part.Type)
        {
            return null;
        }

        // Where it is missing, only the lambda can tell null from a fault.
        var (keys, values) = (new TKey[groups.RowCount], groups[reads.Count - 1]);
        return (call is not null || selector.Bound!.Formula == part || !values.HasNulls)
            && Enumerable.Range(0, keys.Length).All(group => PlainValues.TryRead(values, group, out keys[group]))
            ? keys
            : null;
    }

    private static Segment FirstRows(BoundQuery query, KeySelector<TKey> selector, IReadOnlyList<ColumnRead> deciding, int expected)
    {
        var keys = Plan(query.Plan, selector, deciding, []).Keys;
        var firsts = query.Then(new FirstOfGroupsNode(query.Plan, keys, [], 1));
        return RowBatch.Join(query.Schema, firsts.Run(selector.Bound!.Columns)) is var rows && rows.RowCount == expected
            ? rows
            : throw SameRows.Changed();
    }

    // A server would rather not group by every column, so there it is worth finding out which of them are read.
    private static bool KnowsReads(KeySelector<TKey> selector, BoundQuery query) =>
        selector.Bound is { } bound && (bound.IsComplete || !query.Engine.IsRemote);

    private bool TryMakeAll()
    {
        try
        {
            if (TextsAsKeys() is { } texts)
            {
                _keys = texts;
            }
            else
            {
                MakeAndJoin();
            }
        }
        catch (Exception) when (_reader.Lacking is not null)
        {
            // The selector tripped over a stand-in. It gets the real value next time round.
        }

        _reader.Unread = _reader.Unread == Unread.Noted ? Unread.Refused : _reader.Unread;
        return _reader.Lacking is null;
    }

    // When the selector hands back the very strings it reads, the keys are distinct with no hashing at all.
    private TKey[]? TextsAsKeys()
    {
        if (typeof(TKey) != typeof(string) || _starts is not null || _selector.Comparer is not null
            || Needed is not [var only] || Needed != Reads
            || _reader.Find(only.Column.Index) is not TextChunk { Embedded.IsEmpty: true } texts)
        {
            return null;
        }

        string?[] strings = texts.DecodeAll();
        int group = 0;
        while (group < strings.Length && ReferenceEquals(this[group], strings[group]))
        {
            group++;
        }

        return group == strings.Length ? (TKey[])(object)strings : null;
    }

    private void MakeAndJoin()
    {
        var positions = new Dictionary<ValueTuple<TKey>, int>(_selector.Equality);
        List<TKey> keys = [];
        int[] targets = new int[Count];
        for (int combination = 0; combination < targets.Length && _reader.Lacking is null; combination++)
        {
            var key = this[combination];
            ref int position = ref CollectionsMarshal.GetValueRefOrAddDefault(positions, new(key), out bool isKnown);
            if (!isKnown)
            {
                position = keys.Count;
                keys.Add(key);
            }

            targets[combination] = position;
        }

        (_keys, Count, Regrouping) = ([.. keys], keys.Count, keys.Count == targets.Length ? null : new Regrouping(targets, keys.Count));
    }
}
