using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary><c>JsonElement.GetString</c>. It fails where that would, for a value that is no string and not null.</summary>
internal sealed record JsonString(ColumnRef Json) : Function(ColumnType.Text)
{
    public override IEnumerable<Expr> Operands => [Json];

    public override bool NeedsLiveRows => true;

    public override bool MayRunTwice => true;

    public override Chunk Evaluate(Evaluator rows)
    {
        var values = rows.Evaluate(Json);
        if (values is not TextChunk { Embedded.IsEmpty: false } mixed)
        {
            return values;
        }

        var strings = rows.CopyLive().Span;
        int live = Bits.Count(strings);
        Masks.Remove(strings, mixed.Embedded.Span);
        return Bits.Count(strings) == live
            ? new TextChunk(mixed.Pool, mixed.Codes, mixed.Validity)
            : throw new InvalidOperationException($"A value of {Json} is no string.");
    }

    public override string Describe() => $"string({Json})";
}
