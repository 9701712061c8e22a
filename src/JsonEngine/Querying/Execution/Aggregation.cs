using JsonEngine.Columns;
using JsonEngine.Querying.Aggregates;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;
using JsonEngine.Simd;

namespace JsonEngine.Querying.Execution;

/// <summary>Runs an <see cref="AggregateNode"/>: segments are reduced on any thread, then merged one by one in order.</summary>
internal sealed class Aggregation
{
    private readonly AggregateNode _plan;
    private readonly VectorWidth _width;
    private readonly AggregateCall[] _states;
    private readonly Accumulator[] _totals;
    private readonly GroupTable _groups;

    public Aggregation(AggregateNode plan, MergedDictionary?[] dictionaries, VectorWidth width)
    {
        _plan = plan;
        _width = width;
        _states = [.. plan.Calls.Select(Accumulator.StateOf).Distinct()];
        _totals = [.. _states.Select(Create)];
        _groups = new GroupTable([.. plan.Keys.Zip(dictionaries, KeyDictionary.For)]);
    }

    public Partial? Reduce(RowBatch batch)
    {
        var scratch = new Scratch();
        var selection = new Selection(batch.Segment.RowCount, batch.Mask, scratch);
        if (selection.Count == 0)
        {
            return null;
        }

        var evaluator = new Evaluator(_plan.Input!.Schema, batch.Segment, scratch, _width);
        Chunk[] keys = [.. _plan.Keys.Select(evaluator.Evaluate)];
        var rows = SlotAssignment.Assign(_plan.Keys, keys, selection, scratch);
        var filtered = new Dictionary<Expr, GroupedRows>();
        var accumulators = Array.ConvertAll(_states, state => Fill(state, evaluator, state.Filter is null ? rows : Passing(state.Filter)));
        return new Partial(keys, rows, keys.Length == 0 ? null : rows.FirstRows(), accumulators);

        GroupedRows Passing(Expr filter)
        {
            if (!filtered.TryGetValue(filter, out var passing))
            {
                var mask = scratch.Copy(batch.Mask);
                Conditions.Narrow(evaluator, filter, mask.Span);
                filtered[filter] = passing = rows.Only(mask);
            }

            return passing;
        }
    }

    public void Merge(Partial? partial)
    {
        if (partial is null)
        {
            return;
        }

        using var scratch = partial.Rows.Scratch;
        var targets = scratch.Filled(partial.Rows.SlotCount, partial.Firsts is null ? 0 : -1).AsSpan(0, partial.Rows.SlotCount);
        if (partial.Firsts is var (firstRows, slots))
        {
            Gather.Scatter(_groups.Locate(partial.Keys, firstRows, scratch), slots.AsSpan(0, firstRows.Count), targets);
        }

        for (int state = 0; state < _totals.Length; state++)
        {
            _totals[state].Reserve(_groups.Count);
            if (partial.Accumulators[state] is { } part)
            {
                _totals[state].Merge(part, targets);
            }
        }
    }

    public PendingGroups Complete() => new(_groups.Keys(), regrouping =>
    {
        Array.ForEach(_totals, total => total.Reserve(_groups.Count));
        Accumulator[] totals = regrouping is null
            ? _totals
            : [.. _states.Zip(_totals, (state, total) => Regroup(state, total, regrouping))];
        int groups = regrouping?.Count ?? _groups.Count;
        return [.. _plan.Calls.Select(call => totals[Array.IndexOf(_states, Accumulator.StateOf(call))].Finish(call, groups))];
    });

    private Accumulator Create(AggregateCall state) => Accumulator.For(state, isGrouped: _plan.Keys.Count > 0);

    private Accumulator? Fill(AggregateCall state, Evaluator evaluator, GroupedRows rows)
    {
        var values = state.Argument is null ? null : evaluator.Evaluate(state.Argument);
        if (values is { HasNulls: true })
        {
            var mask = rows.Scratch.Copy(rows.Rows.Mask.Span);
            Masks.KeepPresent(mask.Span, values);
            rows = rows.Only(mask);
        }

        if (rows.Rows.Count == 0)
        {
            return null;
        }

        var accumulator = Create(state);
        accumulator.Fill(values, rows);
        return accumulator;
    }

    private Accumulator Regroup(AggregateCall state, Accumulator total, Regrouping regrouping)
    {
        var joined = Create(state);
        joined.Reserve(regrouping.Count);
        joined.Merge(total, regrouping.Targets);
        return joined;
    }

    /// <summary>One segment's share of the answer. It holds scratch memory until it is merged.</summary>
    internal sealed record Partial(Chunk[] Keys, GroupedRows Rows, (Selection Rows, int[] Slots)? Firsts, Accumulator?[] Accumulators);
}
