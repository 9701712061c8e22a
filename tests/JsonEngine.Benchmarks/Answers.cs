using System.Globalization;
using System.Numerics;

namespace JsonEngine.Benchmarks;

/// <summary>A time counts only if both sides did the same work, so any difference in their answers ends the run.</summary>
internal static class Answers
{
    public static void MustAgree(string work, IEnumerable<object?[]> ours, IEnumerable<object?[]> theirs)
    {
        List<object?[]> left = Normalise(ours), right = Normalise(theirs);
        Require(left.Count == right.Count && left.Count > 0, work, $"{left.Count} rows against {right.Count}");
        foreach (var (a, b) in left.Zip(right))
        {
            Require(
                a.Length == b.Length && a.Zip(b, Same).All(same => same), work, $"{string.Join(", ", a)} against {string.Join(", ", b)}");
        }
    }

    public static void Require(bool holds, string work, string difference)
    {
        if (!holds)
        {
            throw new InvalidOperationException($"{work}: the answers differ: {difference}.");
        }
    }

    private static bool Same(object? a, object? b) => a is double x && b is double y ? Math.Abs(x - y) <= 1e-9 * Math.Abs(x) : Equals(a, b);

    // The keys are the texts and times of a row, and SQL gives groups in no order.
    private static List<object?[]> Normalise(IEnumerable<object?[]> rows) =>
        [.. rows.Select(row => Array.ConvertAll(row, Normalise))
            .OrderBy(row => string.Join('\n', row.OfType<string>()), StringComparer.Ordinal)];

    private static object? Normalise(object? value) => value switch
    {
        null or DBNull => null,
        string text => text,
        DateTimeOffset time => time.UtcDateTime.ToString("s", CultureInfo.InvariantCulture),
        DateTime time => time.ToString("s", CultureInfo.InvariantCulture),
        BigInteger big => (double)big,
        _ => Convert.ToDouble(value, CultureInfo.InvariantCulture),
    };
}
