using System.Numerics.Tensors;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>A number without its sign. The least integer wraps, as it does in other arithmetic.</summary>
internal sealed record Absolute(Expr Operand) : Function(Operand.Type)
{
    public override IEnumerable<Expr> Operands => [Operand];

    public override Chunk Evaluate(Evaluator rows)
    {
        var values = rows.Evaluate(Operand);
        if (values is not NumericChunk numbers)
        {
            return values;
        }

        if (Type == ColumnType.Number)
        {
            var sizes = rows.Scratch.Take<double>(numbers.Length);
            TensorPrimitives.Abs(Widening.As<double>(numbers, rows.Scratch), sizes.Span);
            return NumericChunks.Wrap<double>(sizes, numbers.Validity);
        }

        var wholes = Widening.As<long>(numbers, rows.Scratch);
        var result = rows.Scratch.Take<long>(numbers.Length);
        TensorPrimitives.Negate(wholes, result.Span);
        TensorPrimitives.Max(wholes, result.Span, result.Span);
        return NumericChunks.Wrap<long>(result, numbers.Validity);
    }

    public override string Describe() => $"abs({Operand})";
}
