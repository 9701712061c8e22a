using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace JsonEngine.Querying.Aggregates;

/// <summary>
/// Approximate percentiles: values are rounded to eight significant bits and then counted exactly. That moves none by more
/// than 1/256 of itself (0.4%), and takes at most 128 counters for each doubling of the values' range.
/// </summary>
internal sealed class QuantileSketch : IDistribution<QuantileSketch>
{
    private const int DroppedBits = 52 - 7;

    private readonly Dictionary<int, long> _counts = [];

    public long Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> values)
    {
        Count += values.Length;
        foreach (double value in values)
        {
            CounterOf(value)++;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddCounted(ReadOnlySpan<int> counts)
    {
        for (int whole = 0; whole < counts.Length; whole++)
        {
            if (counts[whole] > 0)
            {
                CounterOf(whole) += counts[whole];
                Count += counts[whole];
            }
        }
    }

    public void Add(QuantileSketch other)
    {
        Count += other.Count;
        foreach (var (bucket, count) in other._counts)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(_counts, bucket, out _) += count;
        }
    }

    public double ValueAt(long rank) => ValueOf(_counts.OrderBy(pair => ValueOf(pair.Key)).First(pair => (rank -= pair.Value) < 0).Key);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref long CounterOf(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value);
        long rounded = Math.Abs(value) < double.MaxValue / 2 ? bits + (1L << (DroppedBits - 1)) : bits;
        return ref CollectionsMarshal.GetValueRefOrAddDefault(_counts, (int)(rounded >> DroppedBits), out _);
    }

    private static double ValueOf(int bucket) => BitConverter.Int64BitsToDouble((long)bucket << DroppedBits);
}
