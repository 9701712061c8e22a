using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Aggregates;

/// <summary>The least and greatest number or time. As in LINQ, NaN is less than every number.</summary>
internal sealed class Extremes<T> : Accumulator
    where T : unmanaged, INumber<T>, IMinMaxValue<T>
{
    private Bounds[] _bounds = [];

    // No values give these bounds, not even NaN alone, and any value replaces both.
    private static Bounds None => typeof(T) == typeof(double)
        ? new(T.CreateTruncating(double.PositiveInfinity), T.CreateTruncating(double.NaN))
        : new(T.MaxValue, T.MinValue);

    public override void Fill(Chunk? values, GroupedRows rows)
    {
        var filler = new Filler(_bounds = rows.Scratch.Filled(rows.SlotCount, None), rows);
        ((NumericChunk)values!).Accept(ref filler);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Merge(Accumulator other, ReadOnlySpan<int> targets)
    {
        Bounds[] bounds = _bounds, parts = ((Extremes<T>)other)._bounds;
        for (int slot = 0; slot < targets.Length; slot++)
        {
            if (targets[slot] >= 0)
            {
                bounds[targets[slot]] = bounds[targets[slot]].With(parts[slot]);
            }
        }
    }

    public override void Reserve(int groups)
    {
        int known = _bounds.Length;
        Pooled.Ensure(ref _bounds, groups, known);
        _bounds.AsSpan(known).Fill(None);
    }

    public override void Release() => Pooled.Return(ref _bounds);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Chunk Finish(AggregateCall call, int groups)
    {
        using var scratch = new Scratch();
        T[] values = scratch.Filled<T>(groups);
        var present = new ulong[Bits.WordsFor(groups)];
        for (int group = 0; group < groups; group++)
        {
            var bounds = _bounds[group];
            if (bounds.Min <= bounds.Max || T.IsNaN(bounds.Min))
            {
                values[group] = call.Kind == AggregateKind.Min ? bounds.Min : bounds.Max;
                Bits.Set(present, group);
            }
        }

        return Copy<T>(values.AsSpan(0, groups), Bits.Count(present) == groups ? default : present);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Bounds Of<TStored>(ReadOnlySpan<TStored> values)
        where TStored : unmanaged, INumber<TStored>
    {
        Vector<TStored> lows = new(values[0]), highs = lows;
        var vectors = MemoryMarshal.Cast<TStored, Vector<TStored>>(values);
        foreach (var vector in vectors)
        {
            (lows, highs) = (Vector.Min(lows, vector), Vector.MaxNumber(highs, vector));
        }

        var bounds = None;
        for (int lane = 0; lane < Vector<TStored>.Count; lane++)
        {
            bounds = bounds.With(new(T.CreateTruncating(lows[lane]), T.CreateTruncating(highs[lane])));
        }

        foreach (var value in values[(vectors.Length * Vector<TStored>.Count)..])
        {
            bounds = bounds.With(new(T.CreateTruncating(value), T.CreateTruncating(value)));
        }

        return bounds;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen<TStored>(Bounds[] bounds, ReadOnlySpan<TStored> values, ReadOnlySpan<int> slots)
        where TStored : unmanaged, INumber<TStored>
    {
        slots = slots[..values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            // A new extreme soon becomes rare, so this branch predicts well and most rows store nothing.
            ref var known = ref bounds[slots[i]];
            var value = T.CreateTruncating(values[i]);
            if (!(value >= known.Min && value <= known.Max))
            {
                known = known.With(new(value, value));
            }
        }
    }

    // Whole numbers are compared as they are stored, and only each slot's two are converted.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WidenWhole<TStored>(Bounds[] bounds, ReadOnlySpan<TStored> values, GroupedRows rows)
        where TStored : unmanaged, INumber<TStored>, IMinMaxValue<TStored>
    {
        var slots = rows.Slots[..values.Length];
        var stored = rows.Scratch.Filled(rows.SlotCount, (Min: TStored.MaxValue, Max: TStored.MinValue));
        for (int i = 0; i < values.Length; i++)
        {
            ref var known = ref stored[slots[i]];
            if (values[i] < known.Min || values[i] > known.Max)
            {
                known = (TStored.Min(known.Min, values[i]), TStored.Max(known.Max, values[i]));
            }
        }

        for (int slot = 0; slot < rows.SlotCount; slot++)
        {
            var (min, max) = stored[slot];
            bounds[slot] = min <= max ? new(T.CreateTruncating(min), T.CreateTruncating(max)) : None;
        }
    }

    private readonly struct Bounds(T min, T max)
    {
        public readonly T Min = min, Max = max;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Bounds With(Bounds other) => new(T.Min(Min, other.Min), T.MaxNumber(Max, other.Max));
    }

    private readonly struct Filler(Bounds[] bounds, GroupedRows rows) : INumericVisitor
    {
        public void Visit<TStored>(NumericChunk<TStored> chunk)
            where TStored : unmanaged, INumber<TStored>, IMinMaxValue<TStored>
        {
            if (rows.SlotCount == 1)
            {
                bounds[0] = Of(rows.Rows.Pick(chunk));
            }
            else if (typeof(T) == typeof(double) && typeof(TStored) != typeof(double))
            {
                WidenWhole(bounds, rows.Rows.Pick(chunk), rows);
            }
            else
            {
                Widen(bounds, rows.Rows.Pick(chunk), rows.Slots);
            }
        }
    }
}
