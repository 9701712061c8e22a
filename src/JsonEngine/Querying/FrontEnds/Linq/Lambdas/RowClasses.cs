using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Lambdas;

/// <summary>Splits rows into the few classes that a lambda cannot tell apart, by vector comparisons alone.</summary>
internal static class RowClasses
{
    private const int MostCombinations = 40, MostTests = 14;

    /// <summary>A mask for each class that has a row. Null if there may be many.</summary>
    public static List<Memory<ulong>>? Of(Evaluator rows, IReadOnlyList<ColumnRead> reads, ReadOnlySpan<ulong> mask)
    {
        Expr[] keys = [.. reads.SelectMany(read => AsTests(read.Key, rows) ?? [read.Key])], tests = [.. keys.Where(IsTest)];
        Chunk[] chunks = [.. keys.Where(key => !IsTest(key)).Select(rows.Evaluate)];
        if (tests.Length > MostTests || chunks.Aggregate(1.0, (count, chunk) => count * CountOf(chunk)) > MostCombinations)
        {
            return null;
        }

        List<Memory<ulong>> classes = [rows.Scratch.Copy(mask)];
        foreach (var chunk in chunks)
        {
            var codes = CodesOf(chunk);
            var range = codes is null ? new(1, 0) : WholeRange.Of(codes)!.Value;
            int first = classes.Count;
            Split(classes, 0, first, rows.Scratch, part => Masks.KeepPresent(part, chunk));

            // What is left of each class after the lesser values has the greatest.
            int present = classes.Count;
            for (long value = range.Min; value < range.Max; value++)
            {
                Split(classes, first, present, rows.Scratch, part => ValueRange.Only(value).Narrow(part, codes!, rows.Width));
            }

            classes.RemoveAll(part => Masks.IsEmpty(part.Span));
        }

        foreach (var test in tests)
        {
            Split(classes, 0, classes.Count, rows.Scratch, part => Conditions.Narrow(rows, test, part));
            classes.RemoveAll(part => Masks.IsEmpty(part.Span));
        }

        return classes;
    }

    // These are never missing.
    private static bool IsTest(Expr key) => key is Comparison or IsNull;

    // A segment's times mostly lie in a few days or hours.
    private static IEnumerable<Expr>? AsTests(Expr key, Evaluator rows)
    {
        if (key is not TimeBucket { Operand: ColumnRef time, Ticks: var width } || DateTime.UnixEpoch.Ticks % width != 0
            || rows.Evaluate(time) is not NumericChunk<long> { Min: >= 0 and var first, Max: var last }
            || (last - first) / width >= MostTests / 2)
        {
            return null;
        }

        var starts = Enumerable.Range(1, (int)Math.Max((last / width) - (first / width), 0))
            .Select(step => new Literal(ColumnType.Time, ((first / width) + step) * width));
        return [new IsNull(time), .. starts.Select(start => new Comparison(ComparisonKind.Less, time, start))];
    }

    private static NumericChunk? CodesOf(Chunk chunk) =>
        chunk as NumericChunk ?? (chunk is TextChunk { Embedded.IsEmpty: true } texts ? texts.Codes : null);

    private static double CountOf(Chunk chunk) => chunk is ObjectChunk or NullChunk ? 2
        : CodesOf(chunk) is { } codes && WholeRange.Of(codes) is { } range ? range.Span + 1.0
        : double.PositiveInfinity;

    // Moves the rows that pass out of each of some classes, into a new one.
    private static void Split(List<Memory<ulong>> classes, int start, int end, Scratch scratch, Action<Span<ulong>> narrow)
    {
        for (int index = start; index < end; index++)
        {
            var passing = scratch.Copy(classes[index].Span);
            narrow(passing.Span);
            if (!Masks.IsEmpty(passing.Span))
            {
                Masks.Remove(classes[index].Span, passing.Span);
                classes.Add(passing);
            }
        }
    }
}
