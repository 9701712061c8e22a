using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Aggregates;

/// <summary>The least and greatest number or time. As in LINQ, NaN is less than every number.</summary>
internal sealed class Extremes<T> : Accumulator
    where T : unmanaged, INumber<T>, IMinMaxValue<T>
{
    private static readonly Bounds None = typeof(T) == typeof(double)
        ? new(T.CreateTruncating(double.PositiveInfinity), T.CreateTruncating(double.NaN))
        : new(T.MaxValue, T.MinValue);

    private readonly Counts _counts = new();
    private Bounds[] _bounds = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Fill(Chunk? values, GroupedRows rows)
    {
        _counts.Fill(values, rows);
        var bounds = _bounds = rows.Scratch.Filled(rows.SlotCount, None);
        var numbers = Widening.As<T>((NumericChunk)values!, rows.Scratch, rows.Rows);
        if (rows.SlotCount == 1)
        {
            bounds[0] = new(TensorPrimitives.Min(numbers), TensorPrimitives.MaxNumber(numbers));
            return;
        }

        var slots = rows.Slots[..numbers.Length];
        for (int i = 0; i < numbers.Length; i++)
        {
            // A new extreme soon becomes rare, so this branch predicts well and most rows store nothing.
            ref var known = ref bounds[slots[i]];
            if (!(numbers[i] >= known.Min && numbers[i] <= known.Max))
            {
                known = known.With(new(numbers[i], numbers[i]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Merge(Accumulator other, ReadOnlySpan<int> targets)
    {
        var source = (Extremes<T>)other;
        _counts.Merge(source._counts, targets);
        for (int slot = 0; slot < targets.Length; slot++)
        {
            if (targets[slot] >= 0)
            {
                _bounds[targets[slot]] = _bounds[targets[slot]].With(source._bounds[slot]);
            }
        }
    }

    public override void Reserve(int groups)
    {
        _counts.Reserve(groups);
        int known = _bounds.Length;
        Growth.Ensure(ref _bounds, groups);
        _bounds.AsSpan(known).Fill(None);
    }

    public override Chunk Finish(AggregateCall call, int groups)
    {
        var values = new T[groups];
        var present = new ulong[Bits.WordsFor(groups)];
        for (int group = 0; group < groups; group++)
        {
            if (_counts[group] > 0)
            {
                values[group] = call.Kind == AggregateKind.Min ? _bounds[group].Min : _bounds[group].Max;
                Bits.Set(present, group);
            }
        }

        return NumericChunks.Wrap<T>(values, Bits.Count(present) == groups ? default : present);
    }

    private readonly record struct Bounds(T Min, T Max)
    {
        public Bounds With(Bounds other) => new(T.Min(Min, other.Min), T.MaxNumber(Max, other.Max));
    }
}
