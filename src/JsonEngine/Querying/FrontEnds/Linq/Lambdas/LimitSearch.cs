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
        return Enumerable.Range(-TimesAround, 2 * TimesAround).Select(steps => Math.Clamp(time + (steps * step), 0, DateTime.MaxValue.Ticks));
    }

    private bool IsKnown(ColumnRead read) => _limits[read].Count == read.HiddenLimits;

    private IEnumerable<ColumnRead> Tests(ColumnRead read)
    {
        var type = read.Column.Type;
        Literal[] limits = [.. _limits[read].Select(rank => type == ColumnType.Number ? Literal.Of(Ranks.NumberAt(rank)) : new(type, rank))];

        // NaN is neither below nor above.
        Expr[] tests =
        [
            new IsNull(read.Key),
            .. limits.Select(limit => new Comparison(ComparisonKind.GreaterOrEqual, read.Key, limit)),
            .. type == ColumnType.Number ? [new Comparison(ComparisonKind.Less, read.Key, limits[0])] : Array.Empty<Expr>(),
        ];
        return tests.Select(test => new ColumnRead(read.Column, test));
    }

    private void Search(ColumnRead read, Evaluator rows, RowFunction<T> lambda)
    {
        if (rows.Segment[read.Column.Index] is not NumericChunk values)
        {
            return;
        }

        var (probe, type) = (new ColumnProbe<T>(schema, reads, rows.Segment, read.Column, lambda), read.Column.Type);
        var (least, greatest) = type switch
        {
            ColumnType.Number => (Ranks.Of(double.NegativeInfinity), Ranks.Of(double.PositiveInfinity)),
            ColumnType.Time => (0, DateTime.MaxValue.Ticks),
            _ => (long.MinValue, long.MaxValue),
        };
        var live = rows.CopyLive().Span;
        Masks.KeepPresent(live, values);
        for (int word = 0, tries = 0; word < live.Length && !IsKnown(read); word++)
        {
            if (live[word] != 0)
            {
                int row = probe.Row = (word << 6) + BitOperations.TrailingZeroCount(live[word]);
                long own = Math.Clamp(type == ColumnType.Number ? Ranks.Of(values.GetDouble(row)) : values.GetInt64(row), least, greatest);
                bool looksAround = type == ColumnType.Time && read.HiddenLimits > 1 && tries++ == 0;
                NoteChanges(read, probe, [least, .. looksAround ? Around(own, WholeRange.Of(values)!.Value) : [own], greatest]);
                word += live.Length / SampleRows;
            }
        }
    }

    private void NoteChanges(ColumnRead read, ColumnProbe<T> probe, long[] ranks)
    {
        for (int next = 1; next < ranks.Length; next++)
        {
            for (long below = ranks[next - 1]; !IsKnown(read) && below < ranks[next] && !Nullable.Equals(probe.At(below), probe.At(ranks[next]));)
            {
                _limits[read].Add(below = probe.ChangeBetween(below, ranks[next]));
            }
        }
    }
}
