using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Plan;

namespace JsonEngine.ClickHouse.Querying;

/// <summary>
/// Serves a key selector that gives several of the server's groups one key, as <c>e.Model?.ToUpperInvariant()</c> does. Figures
/// cannot be merged, so a second query computes those of the joined groups, with a condition for each that lists its members.
/// </summary>
internal static class JoinedGroups
{
    private const int MostMembers = 1000;

    /// <summary>A chunk for each call. Null when the members are too many to list, or are of a kind that a condition cannot name.</summary>
    public static Chunk[]? TryCompute(AggregateNode plan, PendingGroups groups, Regrouping regrouping, Func<AggregateNode, Segment> run)
    {
        int[][] members = [.. regrouping.Targets.Index()
            .GroupBy(pair => pair.Item, pair => pair.Index)
            .OrderBy(target => target.Key)
            .Select(target => target.ToArray())];
        int[][] joined = Array.FindAll(members, target => target.Length > 1);
        if (joined.Sum(target => target.Length) > MostMembers || plan.Keys.Any(key => key.Type is ColumnType.List or ColumnType.Json))
        {
            return null;
        }

        Expr IsIn(int group) => plan.Keys.Select((key, index) => Has(key, groups.Keys[index], group)).Aggregate(Exprs.Both);
        Expr[] conditions = Array.ConvertAll(joined, target => target.Select(IsIn).Aggregate((left, right) => new Or(left, right)));
        var second = run(new AggregateNode(plan.Input!, conditions, plan.Calls));

        // Rows that were deleted in between leave a joined group with no figures.
        int[] rows = [.. conditions.Select(
            (_, key) => Enumerable.Range(0, second.RowCount).FirstOrDefault(row => ((NumericChunk)second[key]).GetInt64(row) != 0, -1))];
        return rows.AsSpan().Contains(-1) ? null : [.. groups.Finish(null).Select((first, call) =>
        {
            var figures = new ChunkBuilder(plan.Calls[call].Type);
            int next = 0;
            foreach (int[] target in members)
            {
                var (chunk, row) = target.Length == 1 ? (first, target[0]) : (second[conditions.Length + call], rows[next++]);
                figures.Add(chunk, row);
            }

            return figures.Build();
        })];
    }

    private static Expr Has(Expr key, Chunk values, int row) => (values.IsNull(row) ? null : values) switch
    {
        TextChunk texts => Exprs.Equal(key, Literal.Of(texts.GetString(row))),
        NumericChunk numbers =>
            Exprs.Equal(
                key, key.Type == ColumnType.Number ? Literal.Of(numbers.GetDouble(row)) : new Literal(key.Type, numbers.GetInt64(row))),
        ObjectChunk => new Not(new IsNull(key)),
        _ => new IsNull(key),
    };
}
