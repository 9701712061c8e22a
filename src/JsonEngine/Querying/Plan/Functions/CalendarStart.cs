using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>The instant at which a time's hour, day, week, month, quarter or year begins in a time zone.</summary>
internal sealed record CalendarStart(Expr Operand, CalendarUnit Unit, TimeZoneInfo Zone) : Function(ColumnType.Time)
{
    private const int MostPeriodsKept = 4096;

    public override IEnumerable<Expr> Operands => [Operand];

    public static CalendarStart Of(Expr time, CalendarUnit unit, TimeZoneInfo? zone) =>
        Enum.IsDefined(unit) ? new(time, unit, zone ?? TimeZoneInfo.Utc) : throw new ArgumentOutOfRangeException(nameof(unit));

    /// <summary>Logs are mostly in order, so one period serves a run of rows. The zone is asked once a period, in any order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Chunk Evaluate(Evaluator rows)
    {
        if (rows.Evaluate(Operand) is not NumericChunk times)
        {
            return new NullChunk(rows.Segment.RowCount);
        }

        var ticks = Widening.As<long>(times, rows.Scratch);
        var result = rows.Scratch.Take<long>(ticks.Length);
        var starts = result.Span;
        List<long> knownStarts = [], knownEnds = [];
        for (int row = 0; row < ticks.Length;)
        {
            if (times.IsNull(row))
            {
                starts[row++] = 0;
                continue;
            }

            var (start, end) = PeriodOf(ticks[row], knownStarts, knownEnds);
            int rest = ticks[(row + 1)..].IndexOfAnyExceptInRange(Math.Max(start, 1), end - 1);
            int run = rest < 0 ? ticks.Length - row : rest + 1;
            starts.Slice(row, run).Fill(start);
            row += run;
        }

        return NumericChunks.Wrap<long>(result, times.Validity);
    }

    public override string Describe() =>
        $"date_trunc('{Unit.ToString().ToLowerInvariant()}', {Operand}){(Zone.Equals(TimeZoneInfo.Utc) ? "" : $" in {Zone.Id}")}";

    private (long Start, long End) PeriodOf(long instant, List<long> starts, List<long> ends)
    {
        int found = starts.BinarySearch(instant), before = found >= 0 ? found : ~found - 1;
        if (before >= 0 && instant < ends[before])
        {
            return (starts[before], ends[before]);
        }

        var period = Zone.PeriodOf(instant, Unit);
        if (starts.Count < MostPeriodsKept)
        {
            starts.Insert(before + 1, period.Start);
            ends.Insert(before + 1, period.End);
        }

        return period;
    }
}
