using JsonEngine.Columns;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Aggregates;

/// <summary>Exact distinct counts, as the set of all pairs of a group and a value's id.</summary>
internal sealed class DistinctValues(Expr argument) : Accumulator
{
    private readonly KeyDictionary _values = KeyDictionary.For(argument);
    private readonly Int64Interner _pairs = new();

    public override void Fill(Chunk? values, GroupedRows rows) => Add(rows.Slots, values!, rows.Rows, rows.Scratch);

    public override void Merge(Accumulator other, ReadOnlySpan<int> targets)
    {
        var source = (DistinctValues)other;
        using var scratch = new Scratch();
        var pairs = source._pairs.Values;
        Span<int> groups = scratch.Take<int>(pairs.Length).Span, ids = scratch.Take<int>(pairs.Length).Span;
        for (int i = 0; i < pairs.Length; i++)
        {
            (groups[i], ids[i]) = (targets[(int)(pairs[i] >> 32)], (int)pairs[i]);
        }

        Add(groups, source._values.Decode(ids), new Selection(ids.Length, scratch.AllRows(ids.Length), scratch), scratch);
    }

    public override void Reserve(int groups)
    {
        // The pairs hold the groups.
    }

    public override Chunk Finish(AggregateCall call, int groups)
    {
        var counts = new long[groups];
        foreach (long pair in _pairs.Values)
        {
            counts[pair >> 32]++;
        }

        return NumericChunks.Wrap<long>(counts, default);
    }

    private void Add(ReadOnlySpan<int> groups, Chunk values, Selection rows, Scratch scratch)
    {
        var ids = _values.Identify(values, rows, scratch).Span;
        _pairs.Intern(groups, ids, ids, scratch);
    }
}
