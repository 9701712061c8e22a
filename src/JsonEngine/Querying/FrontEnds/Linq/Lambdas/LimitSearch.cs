using System.Numerics;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Lambdas;

/// <summary>
/// Finds the captured values that a pure lambda orders a column against, as in <c>e.Ts > since</c>. An interceptor cannot read them, but
/// the answer for a row changes only at one of them, and halving finds where. Once there are as many as comparisons, all are known.
/// </summary>
internal sealed class LimitSearch<T>(TableSchema schema, IReadOnlyList<ColumnRead> reads, IReadOnlyList<ColumnRead> deciding)
    where T : unmanaged, INumber<T>
{
    private const int SampleRows = 32, TimesAround = 512;
    private const double LargestLimit = 1e18;

    // For each column, the rank of the least value of each stretch but the first.
    private readonly Dictionary<ColumnRead, SortedSet<long>> _limits =
        deciding.Where(read => read.HiddenLimits > 0).ToDictionary(read => read, _ => new SortedSet<long>());

    /// <summary>What decides the lambda's answer, with comparisons in place of the columns whose limits are known by now.</summary>
    public IReadOnlyList<ColumnRead> Deciding(Evaluator rows, RowFunction<T> lambda)
    {
        lock (_limits)
        {
            foreach (var read in _limits.Keys.Where(read => !IsKnown(read)))
            {
                try
                {
                    Search(read, rows, lambda);
                }
                catch (Exception)
                {
                    // A made-up value led the lambda where no row may. If a real one does, it throws again.
                }
            }

            return [.. deciding.SelectMany(read => read.HiddenLimits > 0 && IsKnown(read) ? Tests(read) : [read])];
        }
    }

    // Times come in order, so a period that is asked for may lie in segments still to come.
    private static IEnumerable<long> Around(long time, WholeRange segment)
    {
        long step = (long)Math.Min(segment.Span / 8, 365 * TimeSpan.TicksPerDay);
        return Enumerable.Range(-TimesAround, 2 * TimesAround)
            .Select(steps => Math.Clamp(time + (steps * step), 0, DateTime.MaxValue.Ticks));
    }

    // Given two ranks with different answers, one after the first and up to the second at which the answer changes.
    private static long ChangeBetween(long below, long above, Func<long, T?> answerAt)
    {
        var answer = answerAt(below);
        while ((ulong)(above - below) > 1)
        {
            long middle = below + ((above - below) >>> 1);
            (below, above) = Nullable.Equals(answerAt(middle), answer) ? (middle, above) : (below, middle);
        }

        return above;
    }

    private bool IsKnown(ColumnRead read) => _limits[read].Count == read.HiddenLimits;

    private IEnumerable<ColumnRead> Tests(ColumnRead read)
    {
        var type = read.Column.Type;
        Literal[] limits =
            [.. _limits[read].Select(rank => type == ColumnType.Number ? Literal.Of(Ranks.NumberAt(rank)) : new(type, rank))];

        // Arithmetic on an infinity may not keep its order, and NaN has none.
        Expr[] finite =
        [
            new Comparison(ComparisonKind.LessOrEqual, read.Key, Literal.Of(double.MaxValue)),
            new Comparison(ComparisonKind.GreaterOrEqual, read.Key, Literal.Of(double.MinValue)),
        ];
        Expr[] tests =
        [
            new IsNull(read.Key),
            .. limits.Select(limit => new Comparison(ComparisonKind.GreaterOrEqual, read.Key, limit)),
            .. type == ColumnType.Number ? finite : [],
        ];
        return tests.Select(test => new ColumnRead(read.Column, test));
    }

    private void Search(ColumnRead read, Evaluator rows, RowFunction<T> lambda)
    {
        if (rows.Segment[read.Column.Index] is not NumericChunk values)
        {
            return;
        }

        var (probe, type) = (new ColumnProbe(schema, reads, rows.Segment, read.Column), read.Column.Type);
        var (least, greatest) = type switch
        {
            ColumnType.Number => (Ranks.Of(-LargestLimit), Ranks.Of(LargestLimit)),
            ColumnType.Time => (0, DateTime.MaxValue.Ticks),
            _ => (long.MinValue, long.MaxValue),
        };
        var live = rows.CopyLive().Span;
        Masks.KeepPresent(live, values);
        for (int word = 0, tries = 0; word < live.Length && !IsKnown(read); word++)
        {
            if (live[word] != 0)
            {
                int row = (word << 6) + BitOperations.TrailingZeroCount(live[word]);
                long own = Math.Clamp(type == ColumnType.Number ? Ranks.Of(values.GetDouble(row)) : values.GetInt64(row), least, greatest);
                bool looksAround = type == ColumnType.Time && read.HiddenLimits > 1 && tries++ == 0;
                long[] ranks = [least, .. looksAround ? Around(own, WholeRange.Of(values)!.Value) : [own], greatest];
                NoteChanges(read, rank => lambda.At(probe.At(row, rank)), ranks);
                word += live.Length / SampleRows;
            }
        }
    }

    private void NoteChanges(ColumnRead read, Func<long, T?> answerAt, long[] ranks)
    {
        foreach (var (first, last) in ranks.Zip(ranks[1..]))
        {
            long from = first;
            while (!IsKnown(read) && from < last && !Nullable.Equals(answerAt(from), answerAt(last)))
            {
                _limits[read].Add(from = ChangeBetween(from, last, answerAt));
            }
        }
    }
}
