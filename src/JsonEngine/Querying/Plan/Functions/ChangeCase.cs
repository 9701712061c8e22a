using System.Buffers;
using System.Text;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>A text in lower or upper case, whatever the culture.</summary>
internal sealed record ChangeCase(Expr Operand, bool ToUpper) : Function(ColumnType.Text)
{
    public override IEnumerable<Expr> Operands => [Operand];

    public override Chunk Evaluate(Evaluator rows) => EachText.ToTexts(rows.Evaluate(Operand), rows, Change);

    public override string Describe() => $"{(ToUpper ? "upper" : "lower")}({Operand})";

    private bool Change(ReadOnlySpan<byte> text, ArrayBufferWriter<byte> result)
    {
        var free = result.GetSpan(text.Length);
        _ = ToUpper ? Ascii.ToUpper(text, free, out int done) : Ascii.ToLower(text, free, out done);
        result.Advance(done);
        if (done < text.Length)
        {
            string rest = Encoding.UTF8.GetString(text[done..]);
            Encoding.UTF8.GetBytes(ToUpper ? rest.ToUpperInvariant() : rest.ToLowerInvariant(), result);
        }

        return true;
    }
}
