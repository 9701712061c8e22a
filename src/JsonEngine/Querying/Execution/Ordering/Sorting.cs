using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Ordering;

/// <summary>
/// Runs a <see cref="SortNode"/>. Rows that come after the window's end are dropped as they pile up, so the memory of a scan follows
/// the window and not the input, and the last row kept is a <see cref="SortBar"/> for the segments to come.
/// </summary>
internal sealed class Sorting(SortNode plan, HeldRows held, Window window, RunSettings settings)
{
    private volatile Expr? _bar;

    /// <summary>Runs on any thread. Null when no row is left.</summary>
    public KeyedRows? Prepare(RowBatch batch)
    {
        if (batch.Count == 0)
        {
            return null;
        }

        using var scratch = new Scratch();
        var rows = new Evaluator(plan.Schema, batch.Segment, scratch, settings) { Live = batch.Mask };
        var part = held.WithKeys(batch, rows);
        if (_bar is { } bar)
        {
            Conditions.Narrow(rows, bar, batch.Mask);
        }

        if (batch.Count == 0)
        {
            return null;
        }

        if (window.IsShort && batch.Count > window.End * 2)
        {
            var best = held.Sort([part], window with { Start = 0 });
            Array.Clear(batch.Mask);
            foreach (var id in best)
            {
                Bits.Set(batch.Mask, id.Row);
            }
        }

        return held.Detach(part, scratch);
    }

    /// <summary>Takes a first bar from rows that will come again in their turn.</summary>
    public void Sample(IEnumerable<KeyedRows?> prepared)
    {
        List<KeyedRows> parts = [.. prepared.OfType<KeyedRows>()];
        if (held.Sort(parts, window with { Start = window.End - 1 }) is [var last])
        {
            _bar = SortBar.Before(plan.Keys, parts[last.Part].Keys, last.Row, orTies: true);
        }
    }

    public IEnumerable<RowBatch> Merge(IEnumerable<KeyedRows?> prepared)
    {
        foreach (var part in prepared.OfType<KeyedRows>())
        {
            held.Add(part);
            if (window.IsShort ? held.Count >= window.End : !held.IsLoaded && held.Count / 3 > window.End)
            {
                Cut();
            }
        }

        return held.Give(held.Sort(held.Parts, window));
    }

    // Whatever has not been merged yet comes later in the input than the rows kept, and so loses a tie.
    private void Cut()
    {
        held.KeepOnly(held.Sort(held.Parts, window with { Start = 0 }));
        var last = held.Parts[^1];
        _bar = SortBar.Before(plan.Keys, last.Keys, last.Rows.Segment.RowCount - 1, orTies: false) ?? _bar;
    }
}
