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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private NumericChunk<T> Compute(Evaluator rows)
    {
        int count = rows.Segment.RowCount;
        var reader = new RowReader(_schema, rows.Segment, Unread.Skipped, _reads);
        var numbers = rows.Scratch.Take<int>(count).Span;
        var validity = rows.CopyLive();
        var present = validity.Span;
        int combinations = Bits.Count(present) > count / 64 ? Combinations.Number(rows, _deciding, numbers) : 0;
        Span<byte> states = rows.Scratch.Filled(combinations, Unknown);
        Span<T> answers = rows.Scratch.Rent<T>(combinations);
        var result = rows.Scratch.Filled<T>(count).AsMemory(0, count);
        var values = result.Span;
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

        return NumericChunks.Wrap<T>(result, Bits.Count(present) < count ? validity : default);
    }
}
