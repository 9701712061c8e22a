namespace JsonEngine.Querying.Aggregates;

/// <summary>The values of one group, kept so that they can be asked for by rank.</summary>
internal interface IDistribution<in TSelf>
{
    long Count { get; }

    void Add(ReadOnlySpan<double> values);

    /// <summary>Adds each index as a value, so many times.</summary>
    void AddCounted(ReadOnlySpan<int> counts);

    void Add(TSelf other);

    /// <summary>The value that would be at this index, from zero, if all were sorted.</summary>
    double ValueAt(long rank);
}

internal static class Percentiles
{
    public static double Checked(double percentile) => percentile is >= 0 and <= 100
        ? percentile
        : throw new ArgumentOutOfRangeException(nameof(percentile), percentile, "A percentile lies from 0 to 100.");

    /// <summary>Interpolates linearly between the two nearest ranks, as NumPy and DuckDB's <c>quantile_cont</c> do.</summary>
    public static double? Of<T>(T? values, double percent)
        where T : IDistribution<T>
    {
        if (values is not { Count: > 0 })
        {
            return null;
        }

        double position = (values.Count - 1) * percent / 100;
        long rank = (long)position;
        double below = values.ValueAt(rank), above = position > rank ? values.ValueAt(rank + 1) : below;
        return Between(below, above, position - rank);
    }

    public static double OfSorted(ReadOnlySpan<double> values, double percent)
    {
        double position = (values.Length - 1) * percent / 100;
        int rank = (int)position;
        return Between(values[rank], values[position > rank ? rank + 1 : rank], position - rank);
    }

    private static double Between(double below, double above, double share) => below == above ? below : below + ((above - below) * share);
}
