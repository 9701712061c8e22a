using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Lambdas;

/// <summary>The value of a pure lambda, which is called once for each combination of what it reads, wherever those repeat.</summary>
/// <typeparam name="T">A byte for a boolean, a double for a number, otherwise a long or an int.</typeparam>
internal sealed record LambdaCall<T> : Function
    where T : unmanaged, INumber<T>, IMinMaxValue<T>
{
    private const byte Unknown = 0, Missing = 1, Known = 2;

    // Up to here it is cheaper to call the lambda anew in each segment than to look its answers up.
    private const int FewCombinations = 512;

    // Inputs from a wider range seldom come again.
    private const int MostRecalled = 1 << 23;

    private readonly TableSchema _schema;
    private readonly IReadOnlyList<ColumnRead> _reads, _deciding;
    private readonly Func<RowFunction<T>> _start;
    private readonly object _identity;

    // The caller's culture and async locals, which the threads that help with a query would lack.
    private readonly ExecutionContext? _context = ExecutionContext.Capture();

    /// <summary>Two calls with an equal <paramref name="identity"/> are equal.</summary>
    public LambdaCall(
        ColumnType type, TableSchema schema, IReadOnlyList<ColumnRead> reads, IReadOnlyList<ColumnRead> deciding,
        Func<RowFunction<T>> start, object identity)
        : base(type) => (_schema, _reads, _deciding, _start, _identity) = (schema, reads, deciding, start, identity);

    /// <inheritdoc cref="LambdaTraits.Monotone"/>
    public bool IsMonotone { get; init; }

    public override IEnumerable<Expr> Operands => _reads.Select(read => read.Key);

    public override bool NeedsLiveRows => true;

    public override bool MayRunTwice => true;

    public override Chunk Evaluate(Evaluator rows) => InContext(() =>
        (IsMonotone ? TryClimb(rows, _start()) : null) ?? Compute(rows, _start()));

    public override void Narrow(Evaluator rows, Span<ulong> mask)
    {
        var kept = rows.Scratch.Copy(mask);
        if (InContext(() => TryNarrowByClass(rows, _start(), kept.Span)))
        {
            kept.Span.CopyTo(mask);
        }
        else
        {
            base.Narrow(rows, mask);
        }
    }

    public override string Describe() => $"lambda({string.Join(", ", _deciding.Select(read => read.Column))})";

    public bool Equals(LambdaCall<T>? other) => _identity.Equals(other?._identity);

    public override int GetHashCode() => _identity.GetHashCode();

    private static RowCursor FirstOf(ReadOnlySpan<ulong> mask, RowReader reader)
    {
        int word = mask.IndexOfAnyExcept(0UL);
        return new(reader, (word << 6) + BitOperations.TrailingZeroCount(mask[word]));
    }

    private TResult InContext<TResult>(Func<TResult> work)
    {
        if (_context is null)
        {
            return work();
        }

        TResult result = default!;
        ExecutionContext.Run(_context, _ => result = work(), null);
        return result;
    }

    private IReadOnlyList<ColumnRead> Deciding(Evaluator rows, RowFunction<T> lambda) =>
        _deciding.Any(read => read.HiddenLimits > 0) && rows.Memory is { } memory
            ? memory.Of((this, nameof(LimitSearch<>)), () => new LimitSearch<T>(_schema, _reads, _deciding)).Deciding(rows, lambda)
            : _deciding;

    private bool TryNarrowByClass(Evaluator rows, RowFunction<T> lambda, Span<ulong> mask)
    {
        if (Bits.Count(mask) <= rows.Segment.RowCount / 64 || RowClasses.Of(rows, Deciding(rows, lambda), mask) is not { } classes)
        {
            return false;
        }

        var reader = new RowReader(_schema, rows.Segment, Unread.Skipped, _reads);
        foreach (var alike in classes)
        {
            if (lambda.At(FirstOf(alike.Span, reader)) != T.One)
            {
                Masks.Remove(mask, alike.Span);
            }
        }

        return true;
    }

    private NumericChunk<T>? TryClimb(Evaluator rows, RowFunction<T> lambda)
    {
        var missing = rows.CopyLive().Span;
        var stairs = Staircase<T?>.Find(_schema, _reads, rows.Segment, _reads[0].Column, Bits.Count(missing), lambda.At);
        if (stairs is null || stairs.Steps.Exists(step => step.Answer is null))
        {
            return null;
        }

        Masks.KeepMissing(missing, rows.Segment[_reads[0].Column.Index]);
        var ofMissing = Masks.IsEmpty(missing) ? null : lambda.At(FirstOf(missing, new(_schema, rows.Segment, Unread.Skipped, _reads)));
        return stairs.Climb([.. stairs.Steps.Select(step => step.Answer.GetValueOrDefault())], ofMissing, rows.Scratch);
    }

    private void Fill(Evaluator rows, RowFunction<T> lambda, Span<ulong> present, Span<T> values)
    {
        var (count, live) = (rows.Segment.RowCount, Bits.Count(present));
        var reader = new RowReader(_schema, rows.Segment, Unread.Skipped, _reads);
        if (live <= count / 64)
        {
            lambda.Each(reader, present, values);
            return;
        }

        var deciding = Deciding(rows, lambda);
        if (RowClasses.Of(rows, deciding, present) is { } classes)
        {
            AnswerEach(classes, lambda, reader, present, values);
            return;
        }

        var numbers = rows.Scratch.Take<int>(count).Span;
        int combinations = Combinations.Number(rows, deciding, numbers, FewCombinations);
        var recent = combinations == 0 && live > Math.Max(count / 4, 64) && Combinations.AtLeast(rows, _deciding) <= MostRecalled
            ? rows.Memory?.Of(this, () => new RecentAnswers<T>(_deciding, rows.Memory))
            : null;
        if (recent is { IsWorthUsing: true } && recent.Packer.DigitsOf(rows) is { } digits)
        {
            recent.Answer(digits, lambda, reader, present, values);
        }
        else if (combinations > 0 || (combinations = Combinations.Number(rows, deciding, numbers, 4L * live)) > 0)
        {
            var (states, answers) = (rows.Scratch.Filled(combinations, Unknown), rows.Scratch.Rent<T>(combinations));
            Answer(numbers, states, answers, lambda, reader, present, values);
        }
        else
        {
            reader.Unpack(rows.Scratch);
            lambda.Each(reader, present, values);
        }
    }

    private NumericChunk<T> Compute(Evaluator rows, RowFunction<T> lambda)
    {
        int count = rows.Segment.RowCount;
        var (validity, result) = (rows.CopyLive(), rows.Scratch.Take<T>(count));
        Fill(rows, lambda, validity.Span, result.Span);

        // A missing value is zero. Bounds that decide nothing spare a pass to find the true ones.
        ReadOnlyMemory<ulong> known = Bits.Count(validity.Span) < count ? validity : default;
        ArithmeticKernels.ZeroMissing(result.Span, known.Span);
        return typeof(T) == typeof(double) ? new(result, known, T.CreateTruncating(double.NaN), T.CreateTruncating(double.NaN))
            : typeof(T) == typeof(byte) ? new(result, known, T.Zero, T.One)
            : NumericChunks.Wrap<T>(result, known);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AnswerEach(
        List<Memory<ulong>> classes, RowFunction<T> lambda, RowReader reader, Span<ulong> present, Span<T> values)
    {
        // The largest class needs no look at its rows.
        var largest = classes.MaxBy(alike => Bits.Count(alike.Span));
        foreach (var alike in classes.OrderByDescending(largest.Equals))
        {
            var mask = alike.Span;
            if (lambda.At(FirstOf(mask, reader)) is not { } answer)
            {
                Masks.Remove(present, mask);
            }
            else if (largest.Equals(alike))
            {
                values.Fill(answer);
            }
            else
            {
                for (int word = 0; word < mask.Length; word++)
                {
                    for (ulong bits = mask[word]; bits != 0; bits &= bits - 1)
                    {
                        values[(word << 6) + BitOperations.TrailingZeroCount(bits)] = answer;
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Answer(
        ReadOnlySpan<int> numbers, Span<byte> states, Span<T> answers, RowFunction<T> lambda, RowReader reader, Span<ulong> present,
        Span<T> values)
    {
        for (int word = 0; word < present.Length; word++)
        {
            ulong missing = 0;
            for (ulong bits = present[word]; bits != 0; bits &= bits - 1)
            {
                int row = (word << 6) + BitOperations.TrailingZeroCount(bits), number = numbers[row];
                if (states[number] == Unknown)
                {
                    var value = lambda.At(new RowCursor(reader, row));
                    (states[number], answers[number]) = (value.HasValue ? Known : Missing, value.GetValueOrDefault());
                }

                values[row] = answers[number];
                missing |= (ulong)(states[number] & Missing) << row;
            }

            present[word] &= ~missing;
        }
    }
}
