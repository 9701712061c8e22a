using System.Collections;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace JsonEngine.Benchmarks;

/// <summary>A time counts only if both sides did the same work, so any difference in their answers ends the run.</summary>
internal static class Answers
{
    public static void MustAgree(string work, IEnumerable<object?[]> ours, IEnumerable<object?[]> theirs, bool inOrder = false)
    {
        List<object?[]> left = Normalise(ours, inOrder), right = Normalise(theirs, inOrder);
        Require(left.Count == right.Count && left.Count > 0, work, $"{left.Count} rows against {right.Count}");
        foreach (var (a, b) in left.Zip(right))
        {
            Require(
                a.Length == b.Length && a.Zip(b, Same).All(same => same), work, $"{string.Join(", ", a)} against {string.Join(", ", b)}");
        }
    }

    /// <summary>A LINQ result as rows: a value, a tuple or an object is one, and a sequence has one an item.</summary>
    public static IEnumerable<object?[]> RowsOf(object? result) =>
        result is IEnumerable items and not string ? items.Cast<object?>().Select(CellsOf) : [CellsOf(result)];

    public static void Require(bool holds, string work, string difference)
    {
        if (!holds)
        {
            throw new InvalidOperationException($"{work}: the answers differ: {difference}.");
        }
    }

    private static object?[] CellsOf(object? item) => item switch
    {
        null or IConvertible or DateTimeOffset => [item],
        ITuple tuple => [.. Enumerable.Range(0, tuple.Length).Select(index => tuple[index])],
        _ => [.. item.GetType().GetProperties().Select(property => property.GetValue(item))],
    };

    private static bool Same(object? a, object? b) => a is double x && b is double y ? Math.Abs(x - y) <= 1e-9 * Math.Abs(x) : Equals(a, b);

    // SQL gives groups in no order. Texts and times are keys, and so are the numbers that come first.
    private static List<object?[]> Normalise(IEnumerable<object?[]> rows, bool inOrder)
    {
        var normal = rows.Select(row => Array.ConvertAll(row, Normalise));
        return inOrder ? [.. normal] : [.. normal
            .OrderBy(row => string.Join('\n', row.OfType<string>()), StringComparer.Ordinal)
            .ThenBy(row => row.OfType<double>().FirstOrDefault())
            .ThenBy(row => row.OfType<double>().ElementAtOrDefault(1))];
    }

    private static object? Normalise(object? value) => value switch
    {
        null or DBNull => null,
        string text => text,
        DateTimeOffset time => time.UtcDateTime.ToString("s", CultureInfo.InvariantCulture),
        DateTime time => time.ToString("s", CultureInfo.InvariantCulture),
        DateOnly day => Normalise(day.ToDateTime(default)),
        BigInteger big => (double)big,
        _ => Convert.ToDouble(value, CultureInfo.InvariantCulture),
    };
}
