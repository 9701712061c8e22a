using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Lambdas;

/// <summary>The value of a pure lambda, which is called once for each combination of what it reads in a segment.</summary>
/// <typeparam name="T">A byte for a boolean, a double for a number, otherwise a long or an int.</typeparam>
internal sealed record LambdaCall<T> : Function
    where T : unmanaged, INumber<T>, IMinMaxValue<T>
{
    private const byte Unknown = 0, Missing = 1, Known = 2;

    // Up to here it is cheaper to call the lambda anew in each segment than to look its answers up.
    private const int FewCombinations = 512, FewToList = 64;

    private readonly TableSchema _schema;
    private readonly IReadOnlyList<ColumnRead> _reads, _deciding;
    private readonly Func<RowCursor, T?> _call;
    private readonly object _identity;

    // The caller's culture and async locals, which the threads that help with a query would lack.
    private readonly ExecutionContext? _context = ExecutionContext.Capture();

    /// <summary>Two calls with an equal <paramref name="identity"/> are equal.</summary>
    public LambdaCall(
        ColumnType type, TableSchema schema, IReadOnlyList<ColumnRead> reads, IReadOnlyList<ColumnRead> deciding, Func<RowCursor, T?> call,
        object identity)
        : base(type) => (_schema, _reads, _deciding, _call, _identity) = (schema, reads, deciding, call, identity);

    public override IEnumerable<Expr> Operands => _reads.Select(read => read.Key);

    public override bool NeedsLiveRows => true;

    public override bool MayRunTwice => true;

    public override Chunk Evaluate(Evaluator rows)
    {
        Chunk? values = null;
        if (_context is null)
        {
            return Compute(rows);
        }

        ExecutionContext.Run(_context, _ => values = Compute(rows), null);
        return values!;
    }

    public override string Describe() => $"lambda({string.Join(", ", _deciding.Select(read => read.Column))})";

    public bool Equals(LambdaCall<T>? other) => _identity.Equals(other?._identity);

    public override int GetHashCode() => _identity.GetHashCode();

    private NumericChunk<T> Compute(Evaluator rows)
    {
        int count = rows.Segment.RowCount;
        var reader = new RowReader(_schema, rows.Segment, Unread.Skipped, _reads);
        var numbers = rows.Scratch.Take<int>(count).Span;
        var validity = rows.CopyLive();
        var present = validity.Span;
        var result = rows.Scratch.Take<T>(count);
        bool isWorthNumbering = Bits.Count(present) > count / 64;
        bool isWorthRecalling = Bits.Count(present) > count / 16 && count > FewToList;
        var recent = isWorthRecalling ? rows.Memory?.Of(this, () => new RecentAnswers<T>(_deciding, rows.Memory)) : null;
        int combinations = isWorthNumbering && recent?.IsInUse != true ? Combinations.Number(rows, _deciding, numbers, FewCombinations) : 0;
        if (combinations == 0 && recent?.Packer.DigitsOf(rows) is { } digits)
        {
            recent.Answer(digits, _call, reader, present, result.Span);
        }
        else if (combinations is > 0 and <= FewToList)
        {
            AnswerEach(numbers, combinations, reader, present, result.Span);
        }
        else
        {
            combinations = isWorthNumbering && combinations == 0 ? Combinations.Number(rows, _deciding, numbers, 4L * count) : combinations;
            Answer(numbers, combinations, reader, rows.Scratch, present, result.Span);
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
    private void AnswerEach(ReadOnlySpan<int> numbers, int combinations, RowReader reader, Span<ulong> present, Span<T> values)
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
            var value = row < 0 ? T.Zero : _call(new RowCursor(reader, row));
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

    // With no combinations, it is called for each row.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Answer(ReadOnlySpan<int> numbers, int combinations, RowReader reader, Scratch scratch, Span<ulong> present, Span<T> values)
    {
        Span<byte> states = scratch.Filled(combinations, Unknown);
        Span<T> answers = scratch.Rent<T>(combinations);
        for (int word = 0; word < present.Length; word++)
        {
            ulong missing = 0;
            for (ulong bits = present[word]; bits != 0; bits &= bits - 1)
            {
                int row = (word << 6) + BitOperations.TrailingZeroCount(bits);
                if (combinations == 0)
                {
                    var value = _call(new RowCursor(reader, row));
                    values[row] = value.GetValueOrDefault();
                    missing |= (value.HasValue ? 0UL : 1UL) << row;
                    continue;
                }

                int number = numbers[row];
                if (states[number] == Unknown)
                {
                    var value = _call(new RowCursor(reader, row));
                    (states[number], answers[number]) = (value.HasValue ? Known : Missing, value.GetValueOrDefault());
                }

                values[row] = answers[number];
                missing |= (ulong)(states[number] & Missing) << row;
            }

            present[word] &= ~missing;
        }
    }
}
