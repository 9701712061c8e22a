using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>Gives all passes of one grouping the same rows, though files grow and lambdas capture variables that change.</summary>
internal sealed class SameRows(BoundQuery query)
{
    private PinnedQuery _pinned = query.Pin();
    private long? _rowCount;
    private bool _isReleased;

    /// <summary>Whether the first pass should count the rows and pass them to <see cref="Remember"/>.</summary>
    public bool WantsCount => _pinned.Hold is not null || CallsLambdas;

    public BoundQuery Query
    {
        get
        {
            if (_isReleased)
            {
                _pinned = query.Pin();
            }

            if ((_isReleased || CallsLambdas) && _rowCount is { } expected
                && Totals.Of(_pinned.Query, AggregateCall.CountRows) is NumericChunk count
                && count.GetInt64(0) != expected)
            {
                throw Changed();
            }

            _isReleased = false;
            return _pinned.Query;
        }
    }

    private bool CallsLambdas { get; } = Steps(query.Plan)
        .Any(step => step is FilterNode filter && Function.IsLiveRowsNeededBy(filter.Condition));

    public static QueryException Changed() => new(
        "A group was asked for more after its rows had changed, or a variable that the query's lambdas use. " +
        "Compute all that is needed in the Select that follows GroupBy, or call AsEnumerable() before GroupBy.");

    public void Remember(Chunk rowsOfGroups) =>
        _rowCount = Enumerable.Range(0, rowsOfGroups.Length).Sum(group => (rowsOfGroups as NumericChunk)?.GetInt64(group) ?? 0);

    /// <summary>Closes the files. A pass after that opens them again, and fails if they have changed.</summary>
    public void Release()
    {
        _isReleased = _pinned.Hold is not null;
        _pinned.Dispose();
    }

    private static IEnumerable<PlanNode> Steps(PlanNode? plan)
    {
        for (; plan is not null; plan = plan.Input)
        {
            yield return plan;
        }
    }
}
