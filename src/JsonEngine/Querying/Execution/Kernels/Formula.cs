using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Kernels;

/// <summary>
/// A tree of arithmetic over one segment. It is computed a block of rows at a time, so that the values between its operators never
/// leave the first cache, and in 32-bit integers wherever the columns' bounds prove that this gives the same answer.
/// </summary>
internal sealed class Formula
{
    private const int BlockRows = 512;

    private readonly ArithmeticKind _kind;
    private readonly Formula? _left, _right;
    private readonly NumericChunk? _column;
    private readonly Literal? _constant;

    // Null unless all values are whole, and would be the same as integers.
    private readonly WholeRange? _range;
    private readonly bool _fitsInt32;
    private Array? _block;

    private Formula(NumericChunk? column, Literal? constant, WholeRange? range) =>
        (_column, _constant, _range, _fitsInt32) = (column, constant, range, range?.IsWithin(int.MaxValue) == true);

    private Formula(Arithmetic expr, Formula left, Formula right)
        : this(null, null, left._range is { } a && right._range is { } b ? RangeOf(expr, a, b) : null)
    {
        (_kind, _left, _right) = (expr.Kind, left, right);
        _fitsInt32 &= left._fitsInt32 && right._fitsInt32;
    }

    /// <summary>Whether an operator can be part of a formula. Dividing integers cannot, since it can make a value missing.</summary>
    public static bool Takes(Arithmetic expr) =>
        expr.Type == ColumnType.Number || expr.Kind is not (ArithmeticKind.Divide or ArithmeticKind.Remainder);

    public static Chunk Compute(Arithmetic expr, Evaluator rows)
    {
        int count = rows.Segment.RowCount;
        var present = rows.Scratch.AllRows(count);
        if (Of(expr, expr.Type, rows, present.Span) is not { } formula)
        {
            return new NullChunk(count);
        }

        // NaN bounds decide nothing, which spares a pass to find the true ones.
        ReadOnlyMemory<ulong> validity = Bits.Count(present.Span) < count ? present : default;
        var range = formula._range ?? WholeRange.All;
        return formula._fitsInt32 ? formula.Run(count, validity, (int)range.Min, (int)range.Max, rows.Scratch)
            : expr.Type == ColumnType.Integer ? formula.Run(count, validity, range.Min, range.Max, rows.Scratch)
            : formula.Run(count, validity, double.NaN, double.NaN, rows.Scratch);
    }

    // Null where an operand has no value at all.
    private static Formula? Of(Expr expr, ColumnType type, Evaluator rows, Span<ulong> present)
    {
        switch (expr)
        {
            case Literal { Value: long whole } constant:
                return new Formula(null, constant, new WholeRange(whole, whole));
            case Literal { Value: double number } constant:
                bool isWhole = BitConverter.DoubleToInt64Bits((int)number) == BitConverter.DoubleToInt64Bits(number);
                return new Formula(null, constant, isWhole ? new WholeRange((int)number, (int)number) : null);
            case Arithmetic step when step.Type == type && Takes(step):
                Formula? left = Of(step.Left, type, rows, present), right = Of(step.Right, type, rows, present);
                return left is null || right is null ? null : new Formula(step, left, right);
            default:
                if (rows.Evaluate(expr) is not NumericChunk column)
                {
                    return null;
                }

                Masks.KeepPresent(present, column);
                return new Formula(column, null, WholeRange.Of(column));
        }
    }

    private static WholeRange? RangeOf(Arithmetic expr, WholeRange a, WholeRange b) => expr.Kind switch
    {
        ArithmeticKind.Add when a.IsWithin(1L << 61) && b.IsWithin(1L << 61) => new(a.Min + b.Min, a.Max + b.Max),
        ArithmeticKind.Subtract when a.IsWithin(1L << 61) && b.IsWithin(1L << 61) => new(a.Min - b.Max, a.Max - b.Min),

        // Among doubles, zero times a negative number is -0, which no integer is.
        ArithmeticKind.Multiply when a.IsWithin(1L << 31) && b.IsWithin(1L << 31)
            && (expr.Type == ColumnType.Integer || (a.Min >= 0 && b.Min >= 0)) => new(
                Math.Min(Math.Min(a.Min * b.Min, a.Min * b.Max), Math.Min(a.Max * b.Min, a.Max * b.Max)),
                Math.Max(Math.Max(a.Min * b.Min, a.Min * b.Max), Math.Max(a.Max * b.Min, a.Max * b.Max))),
        _ => null,
    };

    // Whole blocks are worked on, so there is no tail; what lies past the last row is never read as a value.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Apply<T>(ArithmeticKind kind, ReadOnlySpan<T> left, ReadOnlySpan<T> right, Span<T> result)
        where T : unmanaged, INumber<T>
    {
        ReadOnlySpan<Vector<T>> a = MemoryMarshal.Cast<T, Vector<T>>(left), b = MemoryMarshal.Cast<T, Vector<T>>(right);
        var to = MemoryMarshal.Cast<T, Vector<T>>(result);
        for (int i = 0; kind == ArithmeticKind.Add && i < to.Length; i++)
        {
            to[i] = a[i] + b[i];
        }

        for (int i = 0; kind == ArithmeticKind.Subtract && i < to.Length; i++)
        {
            to[i] = a[i] - b[i];
        }

        for (int i = 0; kind == ArithmeticKind.Multiply && i < to.Length; i++)
        {
            to[i] = a[i] * b[i];
        }

        for (int i = 0; typeof(T) == typeof(double) && kind == ArithmeticKind.Divide && i < to.Length; i++)
        {
            to[i] = a[i] / b[i];
        }

        for (int i = 0; typeof(T) == typeof(double) && kind == ArithmeticKind.Remainder && i < result.Length; i++)
        {
            result[i] = left[i] % right[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private NumericChunk<T> Run<T>(int count, ReadOnlyMemory<ulong> validity, T min, T max, Scratch scratch)
        where T : unmanaged, INumber<T>, IMinMaxValue<T>
    {
        T[] result = scratch.Rent<T>((count + BlockRows - 1) / BlockRows * BlockRows);
        for (int start = 0; start < count; start += BlockRows)
        {
            Apply(_kind, _left!.Block<T>(start, scratch), _right!.Block<T>(start, scratch), result.AsSpan(start, BlockRows));
        }

        ArithmeticKernels.ZeroMissing(result.AsSpan(0, count), validity.Span);
        return new NumericChunk<T>(result.AsMemory(0, count), validity, min, max);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<T> Block<T>(int start, Scratch scratch)
        where T : unmanaged, INumber<T>, IMinMaxValue<T>
    {
        if (_column is NumericChunk<T> same && start + BlockRows <= same.Length)
        {
            return same.Values.Span.Slice(start, BlockRows);
        }

        // A constant is written out once, and stays for all blocks.
        _block ??= scratch.Filled(BlockRows, _constant?.Value switch
        {
            long whole => T.CreateTruncating(whole),
            double number => T.CreateTruncating(number),
            _ => T.One,
        });
        var block = ((T[])_block).AsSpan(0, BlockRows);
        if (_column is not null)
        {
            Widening.Copy(_column, start, block[..Math.Min(BlockRows, _column.Length - start)]);
        }
        else if (_constant is null)
        {
            Apply(_kind, _left!.Block<T>(start, scratch), _right!.Block<T>(start, scratch), block);
        }

        return block;
    }
}
