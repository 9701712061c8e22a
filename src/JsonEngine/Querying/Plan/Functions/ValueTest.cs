using System.Text;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>A test that only .NET can make of a value that is present, such as a lookup with a collection's own comparer.</summary>
/// <param name="Operand">The value.</param>
/// <param name="Test">Two that are equal test alike.</param>
internal sealed record ValueTest(Expr Operand, IValueTest Test) : Function(ColumnType.Boolean)
{
    public override IEnumerable<Expr> Operands => [Operand];

    /// <summary>The same test in the plan's own terms, for a server. Null if there is none.</summary>
    public Expr? Portable => Test.AsPlan(Operand);

    public override Chunk Evaluate(Evaluator rows) => rows.Evaluate(new Not(new Not(this)));

    public override void Narrow(Evaluator rows, Span<ulong> mask)
    {
        var values = rows.Evaluate(Operand, rows.Scratch.Copy(mask));
        Masks.KeepPresent(mask, values);
        if (values is TextChunk texts)
        {
            TextKernels.Keep(mask, texts, text => Test.Holds(Encoding.UTF8.GetString(text)), rows.Scratch, rows.Width);
        }
        else if (values is NumericChunk numbers)
        {
            Masks.Keep(mask, row => Test.Holds(Operand.Type == ColumnType.Number ? numbers.GetDouble(row) : (object)numbers.GetInt64(row)));
        }
    }

    public override string Describe() => $"{Operand} {Test}";
}

internal interface IValueTest
{
    /// <param name="value">A string, a long or a double.</param>
    bool Holds(object value);

    Expr? AsPlan(Expr operand);
}
