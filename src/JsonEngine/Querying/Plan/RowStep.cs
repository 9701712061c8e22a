using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Simd;

namespace JsonEngine.Querying.Plan;

/// <summary>A step that brings its own kernel, and works on one batch at a time.</summary>
internal abstract class RowStep(PlanNode input, TableSchema schema) : PlanNode(input, schema)
{
    /// <summary>The batch's rows after this step, with at least the wanted columns, in memory of their own.</summary>
    public abstract RowBatch Apply(RowBatch batch, IReadOnlySet<int> wanted, VectorWidth width);
}
