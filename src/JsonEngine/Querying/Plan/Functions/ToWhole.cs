using System.Numerics.Tensors;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>C#'s unchecked cast of a double to an int or a long: towards zero, and no further than the type reaches. NaN is zero.</summary>
internal sealed record ToWhole(Expr Operand, bool IsNarrow) : Function(ColumnType.Integer)
{
    public override IEnumerable<Expr> Operands => [Operand];

    public override Chunk Evaluate(Evaluator rows)
    {
        if (rows.Evaluate(Operand) is not NumericChunk numbers)
        {
            return new NullChunk(rows.Segment.RowCount);
        }

        var wholes = rows.Scratch.Take<long>(numbers.Length);
        TensorPrimitives.ConvertToInteger(Widening.As<double>(numbers, rows.Scratch), wholes.Span);
        if (IsNarrow)
        {
            TensorPrimitives.Clamp(wholes.Span, int.MinValue, int.MaxValue, wholes.Span);
        }

        return NumericChunks.Wrap<long>(wholes, numbers.Validity);
    }

    public override string Describe() => $"({(IsNarrow ? "int" : "long")}){Operand}";
}
