namespace JsonEngine.Querying.Linq;

internal static class Downloads
{
    public static QueryException Refusal() => new(
        "This query cannot be translated for the server, and running it here would download every row. Write it with " +
        "the query's own operators, or call ToList() or AsEnumerable() on a narrower query to fetch its rows on purpose.");
}
