using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>A value that C# takes to be there, as in <c>e.X.Value</c>. It fails where that would.</summary>
internal sealed record Present(Expr Operand) : Function(Operand.Type)
{
    public override IEnumerable<Expr> Operands => [Operand];

    public override bool NeedsLiveRows => true;

    public override bool MayRunTwice => true;

    public override Chunk Evaluate(Evaluator rows)
    {
        var values = rows.Evaluate(Operand);
        if (values.HasNulls)
        {
            var missing = rows.CopyLive().Span;
            Masks.KeepMissing(missing, values);
            if (!Masks.IsEmpty(missing))
            {
                throw new InvalidOperationException($"A row has no value for {Operand}.");
            }
        }

        return values;
    }

    public override string Describe() => $"{Operand}!";
}
