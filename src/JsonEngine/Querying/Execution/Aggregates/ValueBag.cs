using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Aggregates;

/// <summary>
/// Every value of a group, for exact percentiles. Small whole numbers, as latencies and token counts are, are counted
/// instead of kept once there are enough of them: that needs no sorting, and memory that stops growing with the rows.
/// </summary>
internal sealed class ValueBag : IDistribution<ValueBag>
{
    private const int MostCounters = 1 << 20;

    private long[] _counters = [];
    private double[] _loose = [];
    private int _looseCount;
    private int _nextReview = 2048;
    private RankSelection? _selection;

    public long Count { get; private set; }

    /// <summary>How many values are kept rather than counted.</summary>
    public int LooseCount => _looseCount;

    public void Add(ReadOnlySpan<double> values)
    {
        Count += values.Length;
        Place(values);
        if (_looseCount >= _nextReview)
        {
            CountWhatFits();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddCounted(ReadOnlySpan<int> counts)
    {
        Growth.Ensure(ref _counters, counts.Length);
        var vectors = MemoryMarshal.Cast<int, Vector<int>>(counts);
        var totals = MemoryMarshal.Cast<long, Vector<long>>(_counters.AsSpan());
        var added = Vector<int>.Zero;
        for (int i = 0; i < vectors.Length; i++)
        {
            totals[2 * i] += Vector.WidenLower(vectors[i]);
            totals[(2 * i) + 1] += Vector.WidenUpper(vectors[i]);
            added += vectors[i];
        }

        Count += Vector.Sum(added);
        for (int whole = vectors.Length * Vector<int>.Count; whole < counts.Length; whole++)
        {
            _counters[whole] += counts[whole];
            Count += counts[whole];
        }
    }

    public void Add(ValueBag other)
    {
        Growth.Ensure(ref _counters, other._counters.Length);
        TensorPrimitives.Add(_counters.AsSpan(0, other._counters.Length), other._counters, _counters);
        Count += other.Count - other._looseCount;
        Add(other._loose.AsSpan(0, other._looseCount));
    }

    /// <summary>Gives back the memory of the loose values. The bag is of no further use.</summary>
    public void Release() => Pooled.Return(ref _loose);

    public double ValueAt(long rank)
    {
        var loose = _loose.AsSpan(0, _looseCount);
        _selection ??= new RankSelection(loose, sortAll: _counters.Length > 0);
        return _counters.Length == 0 ? _selection.ValueAt(loose, (int)rank) : Walk(loose, rank);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(ReadOnlySpan<double> values)
    {
        long[] counters = _counters;
        if (counters.Length == 0)
        {
            Pooled.Ensure(ref _loose, (long)_looseCount + values.Length, keep: _looseCount);
            values.CopyTo(_loose.AsSpan(_looseCount));
            _looseCount += values.Length;
            return;
        }

        foreach (double value in values)
        {
            int whole = double.ConvertToIntegerNative<int>(value);
            if (whole == value && (uint)whole < (uint)counters.Length)
            {
                counters[whole]++;
            }
            else
            {
                Pooled.Ensure(ref _loose, _looseCount + 1L, keep: _looseCount);
                _loose[_looseCount++] = value;
            }
        }
    }

    // Adds counters when they would take most of the loose values, in at most twice the memory that keeping all would.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountWhatFits()
    {
        var loose = _loose.AsSpan(0, _looseCount);
        int limit = 1 << BitOperations.Log2((uint)Math.Min(Count * 2, MostCounters)), fitting = 0, largest = 0;
        foreach (double value in loose)
        {
            int whole = double.ConvertToIntegerNative<int>(value);
            if (whole == value && (uint)whole < (uint)limit)
            {
                fitting++;
                largest = Math.Max(largest, whole);
            }
        }

        if (fitting > loose.Length / 2)
        {
            Array.Resize(ref _counters, Math.Max(_counters.Length, (int)BitOperations.RoundUpToPowerOf2((uint)largest + 1)));
            _looseCount = 0;
            Place(loose);
        }

        _nextReview = (int)Math.Clamp(_looseCount * 2L, 2048, int.MaxValue);
    }

    // Goes up the counters and the sorted loose values together.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Walk(ReadOnlySpan<double> loose, long rank)
    {
        int next = 0;
        for (int whole = 0; whole < _counters.Length; whole++)
        {
            for (; next < loose.Length && !(loose[next] >= whole); next++)
            {
                if (rank-- == 0)
                {
                    return loose[next];
                }
            }

            if ((rank -= _counters[whole]) < 0)
            {
                return whole;
            }
        }

        return loose[next + (int)rank];
    }
}
