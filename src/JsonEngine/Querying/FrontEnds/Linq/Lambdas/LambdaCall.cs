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
    private const int FewCombinations = 512, FewToList = 64;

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
        (IsMonotone ? Staircase<T>.TryCompute(_schema, _reads, rows, _start()) : null) ?? Compute(rows, _start()));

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
            int word = alike.Span.IndexOfAnyExcept(0UL);
            if (lambda.At(new RowCursor(reader, (word << 6) + BitOperations.TrailingZeroCount(alike.Span[word]))) != T.One)
            {
                Masks.Remove(mask, alike.Span);
            }
        }

        return true;
    }

    private NumericChunk<T> Compute(Evaluator rows, RowFunction<T> lambda)
    {
        int count = rows.Segment.RowCount;
        var reader = new RowReader(_schema, rows.Segment, Unread.Skipped, _reads);
        var numbers = rows.Scratch.Take<int>(count).Span;
        var validity = rows.CopyLive();
        var present = validity.Span;
        var result = rows.Scratch.Take<T>(count);
        bool isWorthNumbering = Bits.Count(present) > count / 64;
        bool isWorthRecalling = Bits.Count(present) > count / 16 && count > FewToList;
        var deciding = isWorthNumbering ? Deciding(rows, lambda) : _deciding;
        var recent = isWorthRecalling && Combinations.AtLeast(rows, _deciding) <= MostRecalled
            ? rows.Memory?.Of(this, () => new RecentAnswers<T>(_deciding, rows.Memory))
            : null;
        int combinations = isWorthNumbering ? Combinations.Number(rows, deciding, numbers, FewCombinations) : 0;
        if (combinations == 0 && recent is { IsWorthUsing: true } && recent.Packer.DigitsOf(rows) is { } digits)
        {
            recent.Answer(digits, lambda, reader, present, result.Span);
        }
        else if (combinations is > 0 and <= FewToList)
        {
            AnswerEach(numbers, combinations, lambda, reader, present, result.Span);
        }
        else if (combinations > 0 || (isWorthNumbering && (combinations = Combinations.Number(rows, deciding, numbers, count)) > 0))
        {
            var (states, answers) = (rows.Scratch.Filled(combinations, Unknown), rows.Scratch.Rent<T>(combinations));
            Answer(numbers, states, answers, lambda, reader, present, result.Span);
        }
        else
        {
            if (isWorthRecalling)
            {
                reader.Unpack(rows.Scratch);
            }

            lambda.Each(reader, present, result.Span);
        }

        // A missing value is zero. Bounds that decide nothing spare a pass to find the true ones.
        ReadOnlyMemory<ulong> known = Bits.Count(present) < count ? validity : default;
        ArithmeticKernels.ZeroMissing(result.Span, known.Span);
        return typeof(T) == typeof(double) ? new(result, known, T.CreateTruncating(double.NaN), T.CreateTruncating(double.NaN))
            : typeof(T) == typeof(byte) ? new(result, known, T.Zero, T.One)
            : NumericChunks.Wrap<T>(result, known);
    }

    // One pass finds a row of each combination, and in another the rows only copy. Neither has a branch to mispredict.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AnswerEach(
        ReadOnlySpan<int> numbers, int combinations, RowFunction<T> lambda, RowReader reader, Span<ulong> present, Span<T> values)
    {
        Span<T> answers = stackalloc T[FewToList];
        Span<int> examples = stackalloc int[FewToList];
        examples.Fill(-1);
        for (int word = 0; word < present.Length; word++)
        {
            for (ulong bits = present[word]; bits != 0; bits &= bits - 1)
            {
                int row = (word << 6) + BitOperations.TrailingZeroCount(bits);
                examples[numbers[row] & (FewToList - 1)] = row;
            }
        }

        ulong missing = 0;
        for (int number = 0; number < combinations; number++)
        {
            int row = examples[number];
            var value = row < 0 ? T.Zero : lambda.At(new RowCursor(reader, row));
            answers[number] = value.GetValueOrDefault();
            missing |= (value.HasValue ? 0UL : 1UL) << number;
        }

        for (int row = 0; row < numbers.Length; row++)
        {
            values[row] = answers[numbers[row] & (FewToList - 1)];
        }

        for (int row = 0; missing != 0 && row < numbers.Length; row++)
        {
            present[row >> 6] &= ~((missing >> numbers[row] & 1) << row);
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
