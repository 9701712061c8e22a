using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Lambdas;

/// <summary>
/// The values of a lambda that only rises, or only falls, with one column, as <c>(e.Ts - start).Days</c> does. It is the same between two
/// values for which it is the same, so halving finds its steps within a segment's bounds.
/// </summary>
internal static class Staircase<T>
    where T : unmanaged, INumber<T>, IMinMaxValue<T>
{
    // Finding a step takes some tens of calls.
    private const int RowsPerStep = 128, PlaceBits = 12;

    /// <summary>Null where calling the lambda for the rows is quicker, or the only way to know.</summary>
    public static NumericChunk<T>? TryCompute(TableSchema schema, IReadOnlyList<ColumnRead> reads, Evaluator rows, RowFunction<T> lambda)
    {
        var column = reads[0].Column;
        if (rows.Segment[column.Index] is not NumericChunk values || WholeRange.Of(values) is not { } range || !range.IsWithin(1L << 62))
        {
            return null;
        }

        var missing = rows.CopyLive().Span;
        int mostSteps = Bits.Count(missing) / RowsPerStep;
        Masks.KeepMissing(missing, values);
        try
        {
            int word = missing.IndexOfAnyExcept(0UL);
            var reader = new RowReader(schema, rows.Segment, Unread.Skipped, reads);
            var ofMissing = word < 0 ? T.Zero : lambda.At(new(reader, (word << 6) + BitOperations.TrailingZeroCount(missing[word])));
            var probe = new ColumnProbe<T>(schema, reads, rows.Segment, column, lambda);
            return StepsOf(column.Type == ColumnType.Number ? whole => probe.At(Ranks.Of(whole)) : probe.At, range, mostSteps) is { } steps
                ? Climb(values, range, steps, ofMissing, rows.Scratch)
                : null;
        }
        catch (Exception)
        {
            // The bounds need not be values of a row. If one is at fault, it throws again.
            return null;
        }
    }

    private static List<(long Start, T Answer)>? StepsOf(Func<long, T?> answerAt, WholeRange range, int most)
    {
        if (answerAt(range.Min) is not { } first || answerAt(range.Max) is not { } last
            || Math.Abs(double.CreateTruncating(last) - double.CreateTruncating(first)) >= most)
        {
            return null;
        }

        List<(long, T)> steps = [(range.Min, first)];
        Descend(range.Min, first, range.Max, last);
        return steps;

        void Descend(long below, T ofBelow, long above, T ofAbove)
        {
            if (ofBelow != ofAbove && above - below == 1)
            {
                steps.Add((above, ofAbove));
            }
            else if (ofBelow != ofAbove)
            {
                long middle = below + ((above - below) >>> 1);
                var ofMiddle = answerAt(middle)!.Value;
                Descend(below, ofBelow, middle, ofMiddle);
                Descend(middle, ofMiddle, above, ofAbove);
            }
        }
    }

    // A table by the high bits of a value gives the step to start from, which is nearly always the right one.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static NumericChunk<T> Climb(
        NumericChunk values, WholeRange range, List<(long Start, T Answer)> steps, T? ofMissing, Scratch scratch)
    {
        long[] ends = [.. steps.Skip(1).Select(step => step.Start), long.MaxValue];
        T[] answers = [.. steps.Select(step => step.Answer)];
        int shift = Math.Max(BitOperations.Log2(range.Span) + 1 - PlaceBits, 0);
        int[] firstSteps = scratch.Rent<int>((int)(range.Span >> shift) + 1);
        for (int place = 0, step = 0; place <= (int)(range.Span >> shift); place++)
        {
            for (; range.Min + ((long)place << shift) >= ends[step]; step++)
            {
            }

            firstSteps[place] = step;
        }

        var inputs = Widening.As<long>(values, scratch);
        var result = scratch.Take<T>(inputs.Length);
        var outputs = result.Span;
        for (int row = 0; row < inputs.Length; row++)
        {
            // A missing value is a zero, which may lie outside the bounds.
            long input = Math.Min(Math.Max(inputs[row], range.Min), range.Max);
            int step = firstSteps[(input - range.Min) >> shift];
            while (input >= ends[step])
            {
                step++;
            }

            outputs[row] = answers[step];
        }

        var (least, greatest) = (T.Min(answers[0], answers[^1]), T.Max(answers[0], answers[^1]));
        ArithmeticKernels.FillMissing(outputs, values.Validity.Span, ofMissing.GetValueOrDefault());
        return values.HasNulls && ofMissing is { } filler
            ? new NumericChunk<T>(result, default, T.Min(least, filler), T.Max(greatest, filler))
            : new NumericChunk<T>(result, values.Validity, least, greatest);
    }
}
