using JsonEngine.Querying.Aggregates;

namespace JsonEngine;

/// <summary>Gives plain sequences the percentile that queries have, so that a query that falls back to records still compiles.</summary>
public static class EnumerableStatistics
{
    /// <summary>The exact percentile, from 0 to 100, of the values that are not null, interpolated linearly between ranks.</summary>
    public static double? Percentile<T>(this IEnumerable<T> source, Func<T, double?> selector, double percentile)
    {
        var values = new ValueBag();
        values.Add([.. source.Select(selector).Where(value => value.HasValue).Select(value => value.GetValueOrDefault())]);
        return Percentiles.Of(values, Percentiles.Checked(percentile));
    }
}
