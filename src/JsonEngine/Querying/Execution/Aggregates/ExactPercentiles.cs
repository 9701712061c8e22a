using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Aggregates;

/// <summary>
/// Large groups each get a <see cref="ValueBag"/>. The values of small ones are only listed with their group and lined up at the end,
/// since an object for each of a million groups would cost more than their few values do.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "Release gives the memory back.")]
internal sealed class ExactPercentiles(RunSettings settings) : Accumulator
{
    private const int MostListedPerGroup = 32;

    private readonly Distributions<ValueBag> _bags = new(() => new());

    // Values with their groups or, in a segment's accumulator, their slots.
    private readonly List<Listed> _listed = [];
    private readonly Scratch _memory = new();
    private long _listedCount;
    private bool _hasBags;
    private int _groups;
    private Lined? _lined;

    public override void Fill(Chunk? values, GroupedRows rows)
    {
        _hasBags = rows.Rows.Count > (long)rows.SlotCount * MostListedPerGroup;
        if (_hasBags)
        {
            _bags.Fill(values, rows);
        }
        else
        {
            var listed = new Listed(_memory.Take<int>(rows.Rows.Count), _memory.Take<double>(rows.Rows.Count));
            rows.Slots.CopyTo(listed.Groups.Span);
            Widening.As<double>((NumericChunk)values!, rows.Scratch, rows.Rows).CopyTo(listed.Values.Span);
            _listed.Add(listed);
        }
    }

    public override void Merge(Accumulator other, ReadOnlySpan<int> targets)
    {
        var source = (ExactPercentiles)other;
        if (source._hasBags)
        {
            _hasBags = true;
            _bags.Merge(source._bags, targets);
        }

        foreach (var (slots, values) in source._listed)
        {
            // A segment's accumulator is merged once, and a whole query's may be regrouped again.
            var groups = source._groups == 0 ? slots : _memory.Take<int>(slots.Length);
            Gather.Copy(targets, slots.Span, groups.Span);
            _listed.Add(new Listed(groups, values));
            _listedCount += values.Length;
        }

        _memory.TakeOver(source._memory);

        // Groups that are small in each segment may be large in all, and a bag can count what a list must keep.
        if (_listedCount > (_groups + 1024L) * MostListedPerGroup * 4)
        {
            var lined = LineUp();
            for (int group = 0; group < _groups; group++)
            {
                _bags.Of(group).Add(lined[group]);
            }

            _listed.Clear();
            _memory.Dispose();
            (_listedCount, _hasBags) = (0, true);
        }
    }

    public override void Reserve(int groups) => _bags.Reserve(_groups = groups);

    public override void Release()
    {
        _memory.Dispose();
        for (int group = 0; _hasBags && group < _groups; group++)
        {
            _bags.Find(group)?.Release();
        }
    }

    public override Chunk Finish(AggregateCall call, int groups)
    {
        bool isFirst = _lined is null;
        var lined = _lined ??= LineUp();
        double[] figures = HugePages.Allocate<double>(groups);
        var present = new ulong[Bits.WordsFor(groups)];
        long values = _listedCount;
        for (int group = 0; group < groups; group++)
        {
            values += _bags.Find(group)?.LooseCount ?? 0;
            present[group >> 6] |= (_bags.Find(group)?.Count > 0 || !lined[group].IsEmpty ? 1UL : 0) << group;
        }

        int perTask = Math.Clamp(groups / 64, 1, 4096);
        settings.Share((groups + perTask - 1) / perTask, values, task =>
        {
            for (int group = task * perTask; group < Math.Min(groups, (task + 1) * perTask); group++)
            {
                figures[group] = Of(group, lined[group], call.Percent, isFirst);
            }
        });
        return NumericChunks.Wrap<double>(figures, Bits.Count(present) == groups ? default : present);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sort(Span<double> values)
    {
        if (values.Length > MostListedPerGroup || values.Contains(double.NaN))
        {
            values.Sort();
            return;
        }

        // Each value sinks through all before it by taking minima and maxima, which has no branch to mispredict.
        for (int next = 1; next < values.Length; next++)
        {
            double value = values[next];
            for (int place = next; place > 0; place--)
            {
                (values[place], value) = (double.MaxNative(values[place - 1], value), double.MinNative(value, values[place - 1]));
            }

            values[0] = value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Of(int group, Span<double> listed, double percent, bool isFirst)
    {
        if (_bags.Find(group) is { } bag)
        {
            if (isFirst)
            {
                bag.Add(listed);
            }

            return Percentiles.Of(bag, percent).GetValueOrDefault();
        }

        if (isFirst)
        {
            Sort(listed);
        }

        return listed.IsEmpty ? 0 : Percentiles.OfSorted(listed, percent);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lined LineUp()
    {
        int[] next = new int[_groups];
        foreach (var listed in _listed)
        {
            foreach (int group in listed.Groups.Span)
            {
                next[group]++;
            }
        }

        int start = 0;
        foreach (ref int place in next.AsSpan())
        {
            (place, start) = (start, checked(start + place));
        }

        double[] lined = _memory.Rent<double>(start);
        foreach (var listed in _listed)
        {
            ReadOnlySpan<int> groups = listed.Groups.Span;
            ReadOnlySpan<double> values = listed.Values.Span;
            for (int i = 0; i < groups.Length; i++)
            {
                lined[next[groups[i]]++] = values[i];
            }
        }

        return new Lined(lined, next);
    }

    private sealed record Listed(Memory<int> Groups, Memory<double> Values);

    private sealed record Lined(double[] Values, int[] Ends)
    {
        public Span<double> this[int group] => Values.AsSpan((group == 0 ? 0 : Ends[group - 1])..Ends[group]);
    }
}
