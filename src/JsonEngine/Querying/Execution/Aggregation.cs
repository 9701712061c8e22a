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
    private readonly int[] _stateOfCall;
    private readonly Accumulator[] _totals;
    private readonly IGroups _groups;

    public Aggregation(AggregateNode plan, IGroups groups, VectorWidth width)
    {
        _plan = plan;
        _width = width;

        // Sums go first, since they count the rows of each group on the way.
        var states = plan.Calls.Select(call => Accumulator.StateOf(call, plan.Calls)).ToList();
        _states = [.. states.Distinct().OrderBy(state => state.Kind is not (AggregateKind.Sum or AggregateKind.Average))];
        var positions = _states.Index().ToDictionary(state => state.Item, state => state.Index);
        _stateOfCall = [.. states.Select(state => positions[state])];
        _totals = [.. _states.Select(Create)];
        _groups = groups;
    }

    public Partial? Reduce(RowBatch batch)
    {
        var scratch = new Scratch();
        var selection = new Selection(batch.Segment.RowCount, batch.Mask, scratch);
        if (selection.Count == 0)
        {
            return null;
        }

        var evaluator = new Evaluator(_plan.Input!.Schema, batch.Segment, scratch, _width) { Live = batch.Mask };
        Chunk[] keys = [.. _plan.Keys.Select(evaluator.Evaluate)];
        var rows = _groups.Split(keys, selection, scratch);
        var filtered = new Dictionary<Expr, GroupedRows>();
        var accumulators = Array.ConvertAll(_states, state => Fill(state, evaluator, state.Filter is null ? rows : Passing(state.Filter)));
        return new Partial(_groups.PrepareToLocate(keys, rows), accumulators, scratch);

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

        using var scratch = partial.Scratch;
        var targets = partial.Locate().Span;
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
        return [.. _plan.Calls.Select((call, index) => totals[_stateOfCall[index]].Finish(call, groups))];
    });

    private Accumulator Create(AggregateCall state) => Accumulator.For(state, isGrouped: _plan.Keys.Count > 0);

    private Accumulator? Fill(AggregateCall state, Evaluator evaluator, GroupedRows rows)
    {
        var values = state.Argument is null ? null : evaluator.Evaluate(state.Argument, rows.Rows.Mask);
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
    internal sealed record Partial(Func<ReadOnlyMemory<int>> Locate, Accumulator?[] Accumulators, Scratch Scratch);
}
