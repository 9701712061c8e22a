using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>The two arguments of an aggregate that picks a value by a key. Missing where either is.</summary>
internal sealed record KeyedValue(Expr Value, Expr Key) : Function(Value.Type)
{
    public override IEnumerable<Expr> Operands => [Value, Key];

    public override Chunk Evaluate(Evaluator rows)
    {
        Chunk values = rows.Evaluate(Value), keys = rows.Evaluate(Key);
        var present = EachText.Wanted(values, rows);
        Masks.KeepPresent(present.Span, keys);
        return new KeyedChunk(values, keys, EachText.ValidityOf(present, values.Length));
    }

    public override string Describe() => $"{Value}, {Key}";
}

internal sealed class KeyedChunk(Chunk values, Chunk keys, ReadOnlyMemory<ulong> validity) : Chunk(values.Length, validity)
{
    public Chunk Values { get; } = values;

    public Chunk Keys { get; } = keys;
}
