using JsonEngine.Columns;
using JsonEngine.Querying.Aggregates;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Execution;

/// <summary>Runs an <see cref="AggregateNode"/>: segments are reduced on any thread, then merged in order, a wave at a time.</summary>
internal sealed class Aggregation
{
    private readonly AggregateNode _plan;
    private readonly RunSettings _settings;
    private readonly KeyCoding?[] _codings;
    private readonly AggregateCall[] _states;
    private readonly int[] _stateOfCall;
    private readonly Accumulator[] _totals;
    private readonly IGroups _groups;

    /// <summary><paramref name="table"/> is given only where the rows are those of its own segments.</summary>
    public Aggregation(AggregateNode plan, IGroups groups, Table? table, RunSettings settings)
    {
        _plan = plan;
        _groups = groups;
        _settings = settings;

        // Sums go first, since they count the rows of each group on the way.
        List<AggregateCall> states = [];
        foreach (bool sums in (ReadOnlySpan<bool>)[true, false])
        {
            foreach (var call in plan.Calls)
            {
                var state = Accumulator.StateOf(call, plan.Calls);
                if (state.Kind is AggregateKind.Sum or AggregateKind.Average == sums && !states.Contains(state))
                {
                    states.Add(state);
                }
            }
        }

        (_states, _stateOfCall) = (states.ToArray(), new int[plan.Calls.Count]);
        for (int call = 0; call < _stateOfCall.Length; call++)
        {
            _stateOfCall[call] = states.IndexOf(Accumulator.StateOf(plan.Calls[call], plan.Calls));
        }

        (_codings, _totals) = (new KeyCoding?[_states.Length], new Accumulator[_states.Length]);
        for (int state = 0; state < _states.Length; state++)
        {
            bool isCoded = _states[state].Kind == AggregateKind.CountDistinct;
            _codings[state] = isCoded ? KeyCoding.For(_states[state].Argument!, table, settings) : null;
            _totals[state] = Create(state);
        }
    }

    public Partial? Reduce(RowBatch batch)
    {
        var scratch = new Scratch();
        var selection = new Selection(batch.Segment.RowCount, batch.Mask, scratch);
        if (selection.Count == 0)
        {
            return null;
        }

        var evaluator = new Evaluator(_plan.Input!.Schema, batch.Segment, scratch, _settings) { Live = batch.Mask };
        Chunk[] keys = [.. _plan.Keys.Select(evaluator.Evaluate)];
        var rows = _groups.Split(keys, selection, scratch);
        var filtered = new Dictionary<Expr, GroupedRows>();
        var accumulators = new Accumulator?[_states.Length];
        int weight = rows.SlotCount;
        for (int state = 0; state < _states.Length; state++)
        {
            accumulators[state] = Fill(state, evaluator, _states[state].Filter is { } filter ? Passing(filter) : rows);
            weight += (accumulators[state] as DistinctValues)?.Weight ?? 0;
        }

        return new Partial(_groups.Prepare(keys, rows), accumulators, weight, scratch);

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

    public PendingGroups Merge(IEnumerable<Partial?> partials)
    {
        using var groups = _groups;
        foreach (var wave in Wave.Of(partials, partial => partial.Weight))
        {
            Merge(wave);
        }

        foreach (var total in _totals)
        {
            total.Reserve(groups.Count);
            (total as DistinctValues)?.Seal();
        }

        var keys = _plan.IgnoresKeys ? new(groups.Count, [.. _plan.Keys.Select(_ => new NullChunk(groups.Count))]) : groups.Keys();
        return new PendingGroups(keys, Finish);
    }

    private void Merge(List<Partial> wave)
    {
        _groups.Locate(wave.ConvertAll(partial => partial.Slots));
        long weight = 0;
        wave.ForEach(partial => weight += partial.Weight);
        _settings.Share(_totals.Length, weight, state =>
        {
            _totals[state].Reserve(_groups.Count);
            foreach (var partial in wave)
            {
                if (partial.Accumulators[state] is { } part)
                {
                    _totals[state].Merge(part, partial.Slots.Targets.Span);
                }
            }
        });

        // One after the other, since each shares its own work, and they borrow from the same scratches.
        Array.ForEach(_totals, total => (total as DistinctValues)?.Settle());
        wave.ForEach(partial => partial.Scratch.Dispose());
    }

    // The calls that share a state stay on one thread, since finishing may rearrange it.
    private Chunk[] Finish(Regrouping? regrouping)
    {
        var figures = new Chunk[_plan.Calls.Count];
        _settings.Share(_totals.Length, _groups.Count, state =>
        {
            var total = regrouping is null ? _totals[state] : Regroup(state, regrouping);
            for (int call = 0; call < figures.Length; call++)
            {
                if (_stateOfCall[call] == state)
                {
                    figures[call] = total.Finish(_plan.Calls[call], regrouping?.Count ?? _groups.Count);
                }
            }

            total.Release();
            _totals[state].Release();
        });
        return figures;
    }

    private Accumulator Create(int state) => _states[state].Kind switch
    {
        AggregateKind.CountDistinct => new DistinctValues(_codings[state]!, _settings),
        AggregateKind.Percentile => new ExactPercentiles(_settings),
        _ => Accumulator.For(_states[state], isGrouped: _plan.Keys.Count > 0),
    };

    private Accumulator? Fill(int state, Evaluator evaluator, GroupedRows rows)
    {
        var values = _states[state].Argument is { } argument ? evaluator.Evaluate(argument, rows.Rows.Mask) : null;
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

    private Accumulator Regroup(int state, Regrouping regrouping)
    {
        var joined = Create(state);
        joined.Reserve(regrouping.Count);
        joined.Merge(_totals[state], regrouping.Targets);
        return joined;
    }

    /// <summary>One segment's share of the answer. It holds scratch memory until it is merged.</summary>
    internal sealed record Partial(SlotGroups Slots, Accumulator?[] Accumulators, int Weight, Scratch Scratch);
}
