using JsonEngine.Columns;
using JsonEngine.Loading;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>A text read as a finite number. Any other text is missing.</summary>
internal sealed record ToNumber(Expr Operand, Failures Failures) : Function(ColumnType.Number)
{
    public override IEnumerable<Expr> Operands => [Operand];

    public override bool NeedsLiveRows => true;

    public static bool TryParse(ReadOnlySpan<byte> text, out double value)
    {
        bool isNumber = JsonNumber.TryParse(JsonCopy.Trim(text), out var number);
        value = number.Value;
        return isNumber && double.IsFinite(value);
    }

    public override Chunk Evaluate(Evaluator rows)
    {
        var texts = rows.Evaluate(Operand);
        return Failures.Note(rows, texts, EachText.ToNumbers<double>(texts, rows, TryParse));
    }

    public override string Describe() => $"number({Operand})";
}
