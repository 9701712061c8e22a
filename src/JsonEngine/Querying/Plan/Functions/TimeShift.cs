using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>A time so many ticks later, kept within the years 1 to 9999.</summary>
internal sealed record TimeShift(Expr Operand, long Ticks) : Function(ColumnType.Time)
{
    public override IEnumerable<Expr> Operands => [Operand];

    /// <summary>A constant stays one, so that segments can still be skipped by it.</summary>
    public static Expr Of(Expr time, long ticks) =>
        time is Literal { Value: long start } ? new Literal(ColumnType.Time, Add(start, ticks)) : new TimeShift(time, ticks);

    public override Chunk Evaluate(Evaluator rows)
    {
        if (rows.Evaluate(Operand) is not NumericChunk times)
        {
            return new NullChunk(rows.Segment.RowCount);
        }

        var before = Widening.As<long>(times, rows.Scratch);
        long[] after = rows.Scratch.Rent<long>(before.Length);
        for (int row = 0; row < before.Length; row++)
        {
            after[row] = times.IsNull(row) ? 0 : Add(before[row], Ticks);
        }

        return NumericChunks.Wrap<long>(after.AsMemory(0, before.Length), times.Validity);
    }

    public override string Describe() => $"({Operand} {(Ticks < 0 ? '-' : '+')} {TimeSpan.FromTicks(Math.Abs(Ticks)):c})";

    private static long Add(long time, long ticks) => Math.Clamp(time + ticks, 0, DateTime.MaxValue.Ticks);
}
