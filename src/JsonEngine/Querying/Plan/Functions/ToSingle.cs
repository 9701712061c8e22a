using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>A number rounded to a <c>float</c>. Rounding the double result of + - * / on floats gives the float result exactly.</summary>
internal sealed record ToSingle(Expr Operand) : Function(ColumnType.Number)
{
    public override IEnumerable<Expr> Operands => [Operand];

    public static Expr Of(Expr value) => value switch
    {
        Literal { Value: long whole } => Literal.Of((double)(float)whole),
        Literal or ToSingle => value,
        _ => new ToSingle(value),
    };

    public override Chunk Evaluate(Evaluator rows)
    {
        if (rows.Evaluate(Operand) is not NumericChunk numbers)
        {
            return new NullChunk(rows.Segment.RowCount);
        }

        var values = Widening.As<double>(numbers, rows.Scratch);
        var result = rows.Scratch.Take<double>(values.Length);
        var rounded = result.Span;
        for (int row = 0; row < values.Length; row++)
        {
            rounded[row] = (float)values[row];
        }

        return NumericChunks.Wrap<double>(result, numbers.Validity);
    }

    public override string Describe() => $"float({Operand})";
}
