namespace JsonEngine.Querying.Grouping;

/// <summary>Segments are merged a few at a time, so that there is enough work to share among threads.</summary>
internal static class Wave
{
    // Each holds scratch memory until it is merged, so there are no more than the pool can take back.
    private const int MostSegments = 4;

    // Work that is not worth a thread gains nothing by waiting, and its memory is warm now.
    private const int LeastWeight = 2048;

    /// <summary>Cuts the segments that have rows into waves. A weight is the number of items to look up and merge.</summary>
    public static IEnumerable<List<T>> Of<T>(IEnumerable<T?> segments, Func<T, int> weight)
        where T : class
    {
        List<T> wave = [];
        foreach (var segment in segments)
        {
            if (segment is not null)
            {
                wave.Add(segment);
                if (wave.Count == MostSegments || weight(segment) < LeastWeight)
                {
                    yield return wave;
                    wave = [];
                }
            }
        }

        if (wave.Count > 0)
        {
            yield return wave;
        }
    }
}
