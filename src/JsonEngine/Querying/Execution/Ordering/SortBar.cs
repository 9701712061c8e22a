using JsonEngine.Columns;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Ordering;

/// <summary>
/// Once a sort holds as many rows as it will give, another row must come before the last of them. Said as a filter, that bar is
/// tested a vector at a time, and most segments fail it by their bounds or dictionaries alone.
/// </summary>
internal static class SortBar
{
    /// <summary>The condition to come before a row or, with <paramref name="orTies"/>, not after it. Null where none says that.</summary>
    public static Expr? Before(IReadOnlyList<SortKey> keys, Chunk[] values, int row, bool orTies)
    {
        Expr? bar = null;
        for (int index = keys.Count - 1; index >= 0; index--)
        {
            var key = keys[index];
            if (key.Value is Literal || LiteralOf(key.Value.Type, values[index], row) is not { } value)
            {
                return null;
            }

            // Ruling out by the first key before looking for ties leaves the later keys few rows to test.
            bar = bar is null
                ? Reaches(key, value, orTies)
                : new And(Reaches(key, value, orTies: true), new Or(Reaches(key, value, orTies: false), bar));
        }

        return bar;
    }

    /// <summary>
    /// The last segment, where the order runs against the table's. Without a look at it beforehand, the latest rows of a log would be
    /// found by each segment beating all before it.
    /// </summary>
    public static Table? MostPromising(SortNode sort, Table table)
    {
        // A function may count what it sees, so it is shown no row twice.
        if (sort.Keys[0] is not { Value: ColumnRef { Type: ColumnType.Time or ColumnType.Integer or ColumnType.Number } key } first
            || sort.Keys.Any(other => Function.IsLiveRowsNeededBy(other.Value))
            || (sort.Input is FilterNode filter && Function.IsLiveRowsNeededBy(filter.Condition))
            || table.Segments is not [var head, .., var tail]
            || head[key.Column.Index] is not NumericChunk early
            || tail[key.Column.Index] is not NumericChunk late)
        {
            return null;
        }

        return (late.GetDouble(late.Length - 1) > early.GetDouble(0)) == first.Descending ? new Table(table.Schema, [tail]) : null;
    }

    // A comparison is false for a missing value and for NaN, which both come first, so the ascending ones are negations.
    private static Expr Reaches(SortKey key, Literal value, bool orTies) => (key.Descending, value.Value) switch
    {
        (true, null) => orTies ? Literal.Of(true) : new Not(new IsNull(key.Value)),
        (false, null) => orTies ? new IsNull(key.Value) : Literal.Of(false),
        (true, _) => new Comparison(orTies ? ComparisonKind.GreaterOrEqual : ComparisonKind.Greater, key.Value, value),
        (false, _) => new Not(new Comparison(orTies ? ComparisonKind.Greater : ComparisonKind.GreaterOrEqual, key.Value, value)),
    };

    private static Literal? LiteralOf(ColumnType type, Chunk values, int row) => values switch
    {
        _ when values.IsNull(row) => new Literal(type, null),
        TextChunk texts => Literal.Of(texts.GetString(row)),
        NumericChunk numbers when type == ColumnType.Number =>
            double.IsNaN(numbers.GetDouble(row)) ? null : Literal.Of(numbers.GetDouble(row)),
        NumericChunk numbers => new Literal(type, numbers.GetInt64(row)),
        _ => null,
    };
}
