namespace JsonEngine.Querying.Plan;

internal static class PlanText
{
    /// <summary>The steps in the order they run, one a line. The caller describes the scan, given the columns it reads.</summary>
    public static string Of(PlanNode plan, IReadOnlySet<int> columns, Func<string, string> describeScan)
    {
        if (plan.Input is { } input)
        {
            return $"{Of(input, plan.InputColumns(columns), describeScan)}\n{plan}";
        }

        return describeScan(columns.Count == 0 ? "none" : string.Join(", ", columns.Order().Select(column => plan.Schema[column])));
    }
}
