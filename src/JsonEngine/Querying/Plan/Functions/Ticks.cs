using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>A time as the integer that it is stored as.</summary>
internal sealed record Ticks(Expr Time) : Function(ColumnType.Integer)
{
    public override IEnumerable<Expr> Operands => [Time];

    public override Chunk Evaluate(Evaluator rows) => rows.Evaluate(Time);

    public override string Describe() => $"ticks({Time})";
}
