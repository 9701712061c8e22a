using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Lambdas;

/// <summary>
/// The answers of a lambda that only rises, or only falls, with a column, as <c>(e.Ts - start).Days</c> does. It is the same between two
/// values for which it is the same, so halving finds its steps within a segment's bounds.
/// </summary>
internal sealed class Staircase<TAnswer>
{
    // Finding a step takes some tens of calls.
    private const int RowsPerStep = 128, PlaceBits = 12;

    private readonly NumericChunk _values;
    private readonly WholeRange _range;
    private readonly Func<long, TAnswer> _answerAt;

    private Staircase(NumericChunk values, WholeRange range, Func<long, TAnswer> answerAt) =>
        (_values, _range, _answerAt) = (values, range, answerAt);

    /// <summary>The least value of each step, in order, and the answer for it.</summary>
    public List<(long Start, TAnswer Answer)> Steps { get; } = [];

    /// <summary>Null where calling the lambda for so many rows is quicker, or the only way to know.</summary>
    public static Staircase<TAnswer>? Find(
        TableSchema schema, IReadOnlyList<ColumnRead> reads, Segment segment, ColumnInfo column, int rows, Func<RowCursor, TAnswer> lambda)
    {
        if (segment[column.Index] is not NumericChunk values || WholeRange.Of(values) is not { } range || !range.IsWithin(1L << 62)
            || range.Min > range.Max || rows < RowsPerStep)
        {
            return null;
        }

        var probe = new ColumnProbe(schema, reads, segment, column);
        var stairs = new Staircase<TAnswer>(
            values, range, whole => lambda(probe.At(0, column.Type == ColumnType.Number ? Ranks.Of(whole) : whole)));
        try
        {
            stairs.Steps.Add((range.Min, stairs._answerAt(range.Min)));
            return stairs.Descend(range.Min, range.Max, stairs._answerAt(range.Max), rows / RowsPerStep) ? stairs : null;
        }
        catch (Exception)
        {
            // The bounds need not be values of a row. If one is at fault, it throws again.
            return null;
        }
    }

    /// <summary>For each row the output of its step, and <paramref name="ofMissing"/> where it has no value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public NumericChunk<T> Climb<T>(T[] outputs, T? ofMissing, Scratch scratch)
        where T : unmanaged, INumber<T>, IMinMaxValue<T>
    {
        // A table by the high bits of a value gives the step to start from, which is nearly always the right one.
        long[] ends = [.. Steps.Skip(1).Select(step => step.Start), long.MaxValue];
        var (least, greatest) = _range;
        int shift = Math.Max(BitOperations.Log2(_range.Span) + 1 - PlaceBits, 0), places = (int)(_range.Span >> shift) + 1;
        int[] firstSteps = scratch.Rent<int>(places);
        for (int place = 0; place < places; place++)
        {
            firstSteps[place] = StepOf(least + ((long)place << shift), place == 0 ? 0 : firstSteps[place - 1], ends);
        }

        var inputs = Widening.As<long>(_values, scratch);
        var result = scratch.Take<T>(inputs.Length);
        var values = result.Span;
        for (int row = 0; row < inputs.Length; row++)
        {
            // A missing value is a zero, which may lie outside the bounds.
            long input = Math.Min(Math.Max(inputs[row], least), greatest);
            values[row] = outputs[StepOf(input, firstSteps[(input - least) >> shift], ends)];
        }

        ArithmeticKernels.FillMissing(values, _values.Validity.Span, ofMissing.GetValueOrDefault());
        T[] all = [.. outputs, ofMissing ?? outputs[0]];
        return new(result, ofMissing is null ? _values.Validity : default, all.Min(), all.Max());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int StepOf(long input, int step, long[] ends)
    {
        while (input >= ends[step])
        {
            step++;
        }

        return step;
    }

    // The last step so far is that of the value below. False if there are too many.
    private bool Descend(long below, long above, TAnswer ofAbove, int most)
    {
        if (EqualityComparer<TAnswer>.Default.Equals(Steps[^1].Answer, ofAbove))
        {
            return true;
        }

        if (above - below <= 1)
        {
            Steps.Add((above, ofAbove));
            return Steps.Count <= most;
        }

        long middle = below + ((above - below) >>> 1);
        return Descend(below, middle, _answerAt(middle), most) && Descend(middle, above, ofAbove, most);
    }
}
