using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;
using JsonEngine.Simd;

namespace JsonEngine.Querying.Steps;

/// <summary>
/// The same rows under other fields. Unlike a <see cref="ProjectNode"/> it keeps objects, and computes only what is wanted.
/// </summary>
/// <param name="input">The rows.</param>
/// <param name="fields">The new fields.</param>
/// <param name="values">One for each of their columns. That of an object is the object, or a condition for where it is present.</param>
/// <param name="purpose">How it reads in a plan.</param>
internal sealed class ReshapeNode(PlanNode input, IReadOnlyList<Field> fields, IReadOnlyList<Expr> values, string purpose)
    : RowStep(input, new TableSchema("", fields))
{
    public IReadOnlyList<Expr> Values { get; } = values;

    public override IReadOnlySet<int> InputColumns(IReadOnlySet<int> wanted) => ReadBy(wanted.Select(column => Values[column]));

    public override RowBatch Apply(RowBatch batch, IReadOnlySet<int> wanted, VectorWidth width)
    {
        // The scratch is never disposed: what it lends becomes the result's own.
        var rows = new Evaluator(Input!.Schema, batch.Segment, new Scratch(), width);
        var chunks = new Chunk?[Values.Count];
        foreach (int column in wanted)
        {
            chunks[column] = Schema[column].Type == ColumnType.Object && Values[column] is { Type: ColumnType.Boolean } isPresent
                ? ObjectsWhere(isPresent, rows)
                : rows.Evaluate(Values[column]);
        }

        return new RowBatch(new Segment(batch.Segment.RowCount, chunks), batch.Mask);
    }

    public override string ToString() => purpose;

    private static ObjectChunk ObjectsWhere(Expr condition, Evaluator rows)
    {
        var present = rows.CopyLive();
        Conditions.Narrow(rows, condition, present.Span);
        return new ObjectChunk(rows.Segment.RowCount, Bits.Count(present.Span) < rows.Segment.RowCount ? present : default);
    }
}
