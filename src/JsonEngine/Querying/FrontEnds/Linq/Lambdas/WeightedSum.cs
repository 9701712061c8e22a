using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Lambdas;

/// <summary>
/// A <see cref="LambdaTraits.Linear"/> lambda as arithmetic. A column's weight is the answer for a row that has a one there and zeros
/// elsewhere. The last digits may differ from the lambda's, so this is only for sums and averages, where they may anyway.
/// </summary>
internal sealed record WeightedSum(Function Call, BoundFacts Facts, Func<RowCursor, double> Lambda) : Function(ColumnType.Number)
{
    public override IEnumerable<Expr> Operands => [Call];

    public override bool MayRunTwice => true;

    public override Chunk Evaluate(Evaluator rows)
    {
        double[] weights = Weights();
        return rows.Evaluate(weights is [] || !Array.TrueForAll(weights, double.IsFinite) ? Call : Facts.Reads
            .Zip(weights, (read, weight) =>
                Exprs.Calculate(ArithmeticKind.Multiply, new Coalesce(read.Key, Literal.Of(0L)), Literal.Of(weight)))
            .Aggregate((sum, term) => Exprs.Calculate(ArithmeticKind.Add, sum, term)));
    }

    public override string Describe() => Call.Describe();

    public bool Equals(WeightedSum? other) => Call == other?.Call;

    public override int GetHashCode() => Call.GetHashCode();

    private double[] Weights() => [.. Facts.Reads.Select(read =>
    {
        Chunk[] row = [.. Facts.Schema.Columns.Select(column => NumericChunks.Wrap<int>(new[] { column == read.Column ? 1 : 0 }, default))];
        return Lambda(new(new RowReader(Facts.Schema, new Segment(1, row), Unread.Skipped, Facts.Reads), 0));
    })];
}
