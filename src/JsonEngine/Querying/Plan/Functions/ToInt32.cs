using System.Numerics.Tensors;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>C#'s unchecked cast of a long to an int, which keeps the low bits.</summary>
internal sealed record ToInt32(Expr Operand) : Function(ColumnType.Integer)
{
    public override IEnumerable<Expr> Operands => [Operand];

    public override Chunk Evaluate(Evaluator rows)
    {
        var values = rows.Evaluate(Operand);
        if (values is not NumericChunk<long> wide || (wide.Min >= int.MinValue && wide.Max <= int.MaxValue))
        {
            return values;
        }

        var narrow = rows.Scratch.Take<int>(wide.Length);
        TensorPrimitives.ConvertTruncating(wide.Values.Span, narrow.Span);
        return NumericChunks.Wrap<int>(narrow, wide.Validity);
    }

    public override string Describe() => $"(int){Operand}";
}
