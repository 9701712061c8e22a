using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;
using JsonEngine.Simd;

namespace JsonEngine.Querying.Handles;

internal static class Constants
{
    private static readonly TableSchema NoColumns = new("", []);
    private static readonly Segment OneRow = new(1, []);

    public static Literal At(Chunk chunk, int row, ColumnType type) => (chunk.IsNull(row) ? null : chunk) switch
    {
        TextChunk texts => Literal.Of(texts.GetString(row)),
        NumericChunk numbers => type == ColumnType.Number ? Literal.Of(numbers.GetDouble(row)) : new Literal(type, numbers.GetInt64(row)),
        _ => new Literal(type.IsText() ? ColumnType.Text : type, null),
    };

    /// <summary>The value of an expression that reads no column, computed by the kernels so that it cannot differ from theirs.</summary>
    public static Literal Fold(Expr value)
    {
        if (value is Literal constant)
        {
            return constant;
        }

        using var scratch = new Scratch();
        return At(new Evaluator(NoColumns, OneRow, scratch, VectorWidths.Best).Evaluate(value), 0, value.Type);
    }
}
