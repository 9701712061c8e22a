namespace JsonEngine.Querying.Text;

/// <summary>A whole query as the command line and the dashboard take it. An item of a list may hold several, between commas.</summary>
internal sealed record QueryClauses
{
    public string[] Unnest { get; init; } = [];

    public string[] ParseJson { get; init; } = [];

    /// <summary>A time, or a duration back from now.</summary>
    public string? Since { get; init; }

    /// <inheritdoc cref="Since"/>
    public string? Until { get; init; }

    public string[] Where { get; init; } = [];

    public string[] By { get; init; } = [];

    public string[] Metrics { get; init; } = [];

    public string? Having { get; init; }

    public string[] OrderBy { get; init; } = [];

    public long? Limit { get; init; }

    public string[] Select { get; init; } = [];

    /// <exception cref="QueryException">A clause is wrong.</exception>
    public TextQuery ApplyTo(TextQuery query) => Arrange(Group(Rows(query)));

    private TextQuery Rows(TextQuery query)
    {
        query = Unnest.Length + ParseJson.Length == 0 ? query : query.Then(TextSteps.Open(Unnest, ListArguments.Split(ParseJson)));
        query = Since is null ? query : query.Then(TextSteps.TimeLimit(">=", Since));
        query = Until is null ? query : query.Then(TextSteps.TimeLimit("<", Until));
        return Where.Aggregate(query, (rows, condition) => rows.Filter(condition));
    }

    private TextQuery Group(TextQuery rows)
    {
        string[] keys = ListArguments.Split(By);
        Dictionary<string, string> metrics = [];
        foreach (var (name, metric) in ListArguments.Split(Metrics).Select(ListArguments.Named))
        {
            metrics[name] = metrics.ContainsKey(name) ? throw new QueryException($"Two metrics are named '{name}'.") : metric;
        }

        if (keys.Length == 0 && metrics.Count == 0)
        {
            return Having is null
                ? rows
                : throw new QueryException("--having filters groups, so it needs --by. To filter rows, use --where.");
        }

        var groups = rows.GroupBy(keys, metrics.Count == 0 ? null : metrics);
        return Having is null ? groups : groups.Filter(Having);
    }

    private TextQuery Arrange(TextQuery query)
    {
        string[] columns = ListArguments.Split(Select);
        foreach (var (index, (key, descending)) in ListArguments.Split(OrderBy).Select(ListArguments.Directed).Index())
        {
            // The sort comes first, so a name that the selection gives stands for its expression.
            string value = columns.Select(Naming.Split).FirstOrDefault(column => column.Alias == Naming.Unquoted(key)).Expression ?? key;
            query = index == 0 ? query.OrderBy(value, descending) : query.ThenBy(value, descending);
        }

        query = Limit is not { } limit ? query : limit >= 0 ? query.Take(limit) : throw new QueryException("--limit cannot be negative.");
        return columns.Length > 0 ? query.Select(columns) : query;
    }
}
