using JsonEngine.CompilerServices;
using JsonEngine.Querying.Aggregates;
using JsonEngine.Querying.Linq;
using JsonEngine.Querying.Plan;

namespace JsonEngine;

/// <summary>Gives plain sequences the percentile that queries have, so that a query that falls back to records still compiles.</summary>
public static class EnumerableStatistics
{
    /// <summary>The exact percentile, from 0 to 100, of the values that are not null, interpolated linearly between ranks.</summary>
    public static double? Percentile<T>(this IEnumerable<T> source, Func<T, double?> selector, double percentile)
    {
        if (LambdaFacts.Take(selector) is { } facts)
        {
            if (PlannedItems<T>.Of(source) is { } items && items.Maker.Express(selector, facts) is { } value
                && items.TryCompute(new(AggregateKind.Percentile, value, Percent: Percentiles.Checked(percentile)),
                    out var all, out int row)
                && PlainValues.TryRead(all, row, out double? figure))
            {
                return figure;
            }

            source = Operators.Reading(source, facts);
        }

        var values = new ValueBag();
        values.Add([.. source.Select(selector).Where(value => value.HasValue).Select(value => value.GetValueOrDefault())]);
        return Percentiles.Of(values, Percentiles.Checked(percentile));
    }
}
