using System.Text;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;
using JsonEngine.Querying.Results;

namespace JsonEngine.Querying.Functions;

/// <summary>A single value as a result spells it at full precision.</summary>
internal sealed record ToText(Expr Operand, TimeZoneInfo? Zone = null) : Function(ColumnType.Text)
{
    public override IEnumerable<Expr> Operands => [Operand];

    public override Chunk Evaluate(Evaluator rows)
    {
        var values = rows.Evaluate(Operand);
        if (values is not NumericChunk numbers)
        {
            return values is TextChunk texts ? new TextChunk(texts.Pool, texts.Codes, texts.Validity) : values;
        }

        var present = EachText.Wanted(numbers, rows);
        int[] codes = rows.Scratch.Filled<int>(numbers.Length);
        var spelt = new TextInterner();
        Dictionary<long, int> known = [];
        foreach (int row in new Selection(numbers.Length, present, rows.Scratch).Rows)
        {
            long bits = Operand.Type == ColumnType.Number ? BitConverter.DoubleToInt64Bits(numbers.GetDouble(row)) : numbers.GetInt64(row);
            if (!known.TryGetValue(bits, out codes[row]))
            {
                known[bits] = codes[row] = spelt.Intern(Encoding.UTF8.GetBytes(Cells.Exact(Cells.Value(Operand.Type, numbers, row), Zone)));
            }
        }

        var validity = EachText.ValidityOf(present, numbers.Length);
        return spelt.Count == 0
            ? new NullChunk(numbers.Length)
            : new TextChunk(
                spelt.ToPool(), new NumericChunk<int>(codes.AsMemory(0, numbers.Length), validity, 0, spelt.Count - 1), validity);
    }

    public override string Describe() => $"text({Operand})";
}
