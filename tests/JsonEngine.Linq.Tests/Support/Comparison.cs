namespace JsonEngine.Linq.Tests;

/// <summary>From best to worst.</summary>
internal enum Outcome
{
    Right,
    ThrowsAlike,
    Refused,
    DoesNotCompile,
    Throws,
    Wrong,
}

/// <summary>Runs queries on every kind of store, and compares each with what it gives or throws on a list.</summary>
internal sealed class Comparison(Rows rows, IReadOnlyList<string> queries)
{
    private readonly QueryProgram _onLists = new(queries, isOnLists: true, Help.None);

    public async Task<List<(Outcome Outcome, string Detail)>> Run(Help help)
    {
        Assert.True(
            _onLists.Errors.Count == 0, string.Join('\n', _onLists.Errors.Select(error => $"{queries[error.Key]}\n  {error.Value}")));
        var onStores = new QueryProgram(queries, isOnLists: false, help);
        List<(Outcome, string)> outcomes = [];
        for (int query = 0; query < queries.Count; query++)
        {
            outcomes.Add(onStores.Errors.TryGetValue(query, out string? error)
                ? (error.StartsWith("JE", StringComparison.Ordinal) ? Outcome.Refused : Outcome.DoesNotCompile, error)
                : await Compare(query, onStores));
        }

        return outcomes;
    }

    private static async Task<(List<(string, object?)>? Values, Exception? Fault)> Try(Func<Task<object?>> query)
    {
        try
        {
            return (Answers.Flatten(await query()), null);
        }
        catch (Exception fault)
        {
            return (null, fault);
        }
    }

    private async Task<(Outcome, string)> Compare(int query, QueryProgram onStores)
    {
        var expected =
            await Try(() => _onLists.Run(query, rows.Logs, rows.Runs, new Func<(List<LlmLog>, Action)>(() => (rows.Logs, () => { }))));
        (Outcome Outcome, string Detail) worst =
            expected.Fault is null ? (Outcome.Right, "") : (Outcome.ThrowsAlike, expected.Fault.Message);
        foreach (var (name, logs, runs, growing) in rows.Stores)
        {
            var actual = await Try(() => onStores.Run(query, logs, runs, growing));
            (Outcome Outcome, string? Detail) found = actual.Fault switch
            {
                var fault when expected.Fault is not null =>
                    fault?.GetType() == expected.Fault.GetType() ? worst : (Outcome.Wrong, $"a list throws, but not as in {fault}"),
                null => Answers.Difference(expected.Values!, actual.Values!) is { } difference
                    ? (Outcome.Wrong, difference)
                    : (Outcome.Right, null),
                QueryException refusal => (Outcome.Refused, refusal.Message),
                var fault => (Outcome.Throws, fault.ToString()),
            };
            worst = found.Outcome > worst.Outcome ? (found.Outcome, $"{name}: {found.Detail}") : worst;
        }

        return worst;
    }
}
