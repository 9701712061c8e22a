using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>The seconds from one time to another.</summary>
internal sealed record Elapsed(Expr End, Expr Start) : Function(ColumnType.Number)
{
    public override IEnumerable<Expr> Operands => [End, Start];

    /// <summary>The same in terms of the times' ticks.</summary>
    public Expr AsArithmetic => new Arithmetic(
        ColumnType.Number,
        ArithmeticKind.Divide,
        new Arithmetic(ColumnType.Integer, ArithmeticKind.Subtract, End, Start),
        Literal.Of(TimeSpan.TicksPerSecond));

    public override Chunk Evaluate(Evaluator rows) => rows.Evaluate(AsArithmetic);

    public override string Describe() => $"({End} - {Start})";
}
