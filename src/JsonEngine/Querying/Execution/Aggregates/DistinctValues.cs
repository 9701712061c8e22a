using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Aggregates;

/// <summary>Exact distinct counts, as the set of all pairs of a group and a value's code. All of one query share their coding.</summary>
internal sealed class DistinctValues(KeyCoding coding, RunSettings settings) : Accumulator
{
    private readonly List<Share> _waiting = [];
    private PairSet? _pairs;
    private Share? _own;
    private int _groups;

    /// <summary>How many pairs a segment has brought.</summary>
    public int Weight => _own?.Groups.Length ?? 0;

    private PairSet Pairs => _pairs ??= new PairSet(coding.IsFixed ? coding.Limit : null, settings);

    public override void Fill(Chunk? values, GroupedRows rows)
    {
        rows = SlotValues.WithoutRepeats(values!, rows);
        var slots = rows.Scratch.Take<int>(rows.Rows.Count);
        rows.Slots.CopyTo(slots.Span);
        _own = new Share(slots, coding.Encode(values!, rows.Rows, rows.Scratch));
    }

    /// <summary>A segment's pairs wait for <see cref="Settle"/>, and need their scratch memory until then.</summary>
    public override void Merge(Accumulator other, ReadOnlySpan<int> targets)
    {
        var source = (DistinctValues)other;
        if (source._own is { } share)
        {
            Gather.Copy(targets, share.Groups.Span, share.Groups.Span);
            _waiting.Add(share);
        }
        else
        {
            Pairs.AddRegrouped(source.Pairs, targets.ToArray(), _groups);
        }
    }

    /// <summary>Adds the pairs of all segments that were merged since the last call, on all threads.</summary>
    public void Settle()
    {
        coding.Resolve(_waiting.ConvertAll(share => share.Codes));
        Pairs.Add(_waiting.ConvertAll(share => new PairSet.Run(share.Groups, share.Codes.Memory)), _groups);
        _waiting.Clear();
    }

    /// <summary>After the last segment: gives back the memory that only adding needs.</summary>
    public void Seal()
    {
        coding.Dispose();
        Pairs.Seal();
    }

    public override void Reserve(int groups) => _groups = groups;

    public override Chunk Finish(AggregateCall call, int groups) => NumericChunks.Wrap<long>(Pairs.CountByGroup(groups), default);

    private sealed record Share(Memory<int> Groups, KeyCodes Codes);
}
