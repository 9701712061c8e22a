using JsonEngine.Columns;
using JsonEngine.Loading;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>A text or a count since 1970 read as a time, as a field of a schema would be. Anything else is missing.</summary>
internal sealed record ToTime(Expr Operand, Failures Failures, string? Format = null) : Function(ColumnType.Time)
{
    public override IEnumerable<Expr> Operands => [Operand];

    public override bool NeedsLiveRows => true;

    public override Chunk Evaluate(Evaluator rows)
    {
        var values = rows.Evaluate(Operand);
        var times = values is NumericChunk ? rows.Evaluate(new EpochTime(Operand)) : EachText.ToNumbers<long>(values, rows, TryParse);
        return Failures.Note(rows, values, times);
    }

    public override string Describe() => $"time({Operand})";

    public bool TryParse(ReadOnlySpan<byte> text, out long ticks) => TimeText.TryParse(JsonCopy.Trim(text), Format, out ticks);
}
