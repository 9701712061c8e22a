using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Handles;

/// <summary>
/// Runs lambdas over handles, and refuses one that branched on a condition. An analyzer reports that first, but where
/// analyzers are off, <c>Sum(e => e.Metrics.Success ? 1 : 0)</c> would quietly be 0.
/// </summary>
internal static class Lambdas
{
    // C# asks a condition for its truth in ||, if and ?:. Only || goes on to call the | operator.
    [ThreadStatic]
    private static int _openQuestions;

    public static void NoteTruthAsked() => _openQuestions++;

    public static void NoteOr() => _openQuestions = Math.Max(0, _openQuestions - 1);

    public static Expr Over<TColumns, TColumn>(this Func<TColumns, TColumn> lambda, TColumns columns)
        where TColumn : IColumn
    {
        int outer = _openQuestions;
        _openQuestions = 0;
        var value = lambda(columns).Expr;
        bool hasBranched = _openQuestions > 0;
        _openQuestions = outer;
        return hasBranched
            ? throw new QueryException(
                "A condition in a query stands for every row at once, so it cannot steer an if or ?:. " +
                "Count rows with Count(condition), filter them with Where, or call AsEnumerable() first to work with records.")
            : value;
    }
}
