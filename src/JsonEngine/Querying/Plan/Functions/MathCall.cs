using System.Diagnostics;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>
/// A method of <see cref="Math"/>, to the last bit. Only <c>Min</c>, <c>Max</c> and <c>Abs</c> take integers,
/// and the least of them has no absolute value.
/// </summary>
internal sealed record MathCall(string Name, Expr Left, Expr? Right) : Function(Left.Type)
{
    public override IEnumerable<Expr> Operands => Right is null ? [Left] : [Left, Right];

    public override Chunk Evaluate(Evaluator rows)
    {
        if (rows.Evaluate(Left) is not NumericChunk left || rows.Evaluate(Right ?? Left) is not NumericChunk right)
        {
            return new NullChunk(rows.Segment.RowCount);
        }

        var present = rows.Scratch.AllRows(left.Length);
        Masks.KeepPresent(present.Span, left);
        Masks.KeepPresent(present.Span, right);
        if (Name == nameof(Math.Abs) && Type == ColumnType.Integer)
        {
            new ValueRange(-long.MaxValue, long.MaxValue, 0, 0).Narrow(present.Span, left, rows.Width);
        }

        ReadOnlyMemory<ulong> validity = Bits.Count(present.Span) < left.Length ? present : default;
        return Type != ColumnType.Integer ? Compute<double>(left, right, validity, rows.Scratch)
            : WholeRange.Of(left)!.Value.Union(WholeRange.Of(right)!.Value).IsWithin(int.MaxValue)
                ? Compute<int>(left, right, validity, rows.Scratch)
                : Compute<long>(left, right, validity, rows.Scratch);
    }

    public override string Describe() => $"{Name.ToLowerInvariant()}({string.Join(", ", Operands)})";

    private NumericChunk<T> Compute<T>(NumericChunk left, NumericChunk right, ReadOnlyMemory<ulong> validity, Scratch scratch)
        where T : unmanaged, INumber<T>, IMinMaxValue<T>
    {
        var result = scratch.Take<T>(left.Length);
        if (Name == nameof(Math.Max))
        {
            TensorPrimitives.Max(Widening.As<T>(left, scratch), Widening.As<T>(right, scratch), result.Span);
        }
        else if (Name == nameof(Math.Min))
        {
            TensorPrimitives.Min(Widening.As<T>(left, scratch), Widening.As<T>(right, scratch), result.Span);
        }
        else if (typeof(T) != typeof(double))
        {
            var values = Widening.As<T>(left, scratch);
            TensorPrimitives.Negate(values, result.Span);
            TensorPrimitives.Max(values, result.Span, result.Span);
        }
        else
        {
            var exponents = Right is null ? [] : Widening.As<double>(right, scratch);
            Apply(Widening.As<double>(left, scratch), exponents, MemoryMarshal.Cast<T, double>(result.Span));
        }

        ArithmeticKernels.ZeroMissing(result.Span, validity.Span);
        return typeof(T) == typeof(double)
            ? new(result, validity, T.CreateTruncating(double.NaN), T.CreateTruncating(double.NaN))
            : NumericChunks.Wrap<T>(result, validity);
    }

    // Vectors give other last bits for logarithms and powers, so those are computed singly.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(ReadOnlySpan<double> values, ReadOnlySpan<double> exponents, Span<double> result)
    {
        Action<ReadOnlySpan<double>, Span<double>>? whole = Name switch
        {
            nameof(Math.Abs) => TensorPrimitives.Abs,
            nameof(Math.Sqrt) => TensorPrimitives.Sqrt,
            nameof(Math.Floor) => TensorPrimitives.Floor,
            nameof(Math.Ceiling) => TensorPrimitives.Ceiling,
            nameof(Math.Truncate) => TensorPrimitives.Truncate,
            nameof(Math.Round) => TensorPrimitives.Round,
            _ => null,
        };
        if (whole is not null)
        {
            whole(values, result);
            return;
        }

        Func<double, double, double> single = Name switch
        {
            nameof(Math.Log) => (value, _) => Math.Log(value),
            nameof(Math.Log2) => (value, _) => Math.Log2(value),
            nameof(Math.Log10) => (value, _) => Math.Log10(value),
            nameof(Math.Exp) => (value, _) => Math.Exp(value),
            nameof(Math.Pow) => (value, exponent) => Math.Pow(value, exponent),
            _ => throw new UnreachableException(),
        };
        for (int row = 0; row < values.Length; row++)
        {
            result[row] = single(values[row], exponents.IsEmpty ? 0 : exponents[row]);
        }
    }
}
