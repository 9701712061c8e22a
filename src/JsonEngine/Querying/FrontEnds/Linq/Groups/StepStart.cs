using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Lambdas;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>
/// For a key whose members each only rise or fall with one column: in place of a time, the first in its segment that gives the same key.
/// </summary>
internal sealed record StepStart<TKey>(ColumnInfo Time, BoundFacts Facts, Func<RowCursor, TKey> Key) : Function(ColumnType.Time)
{
    public override IEnumerable<Expr> Operands => Facts.Reads.Select(read => read.Key);

    public override Chunk Evaluate(Evaluator rows) =>
        Staircase<TKey>.Find(Facts.Schema, Facts.Reads, rows.Segment, Time, rows.Segment.RowCount, Key) is { } stairs
            ? stairs.Climb<long>([.. stairs.Steps.Select(step => step.Start)], ofMissing: null, rows.Scratch)
            : rows.Segment[Time.Index];

    public override string Describe() => $"step({Time})";
}
