using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;
using JsonEngine.Simd;

namespace JsonEngine.Querying.Steps;

/// <summary>The elements of a list as rows, each followed by the columns of the row that holds it.</summary>
internal sealed class ExpandNode(PlanNode input, Expr list, string nameOfValue = "value")
    : RowStep(input, new TableSchema("", [.. FieldsOf(list, nameOfValue), .. input.Schema.Fields]))
{
    public Expr List { get; } = list;

    /// <summary>How many of the columns are the elements' own.</summary>
    public int OwnColumns => Schema.Columns.Count - Input!.Schema.Columns.Count;

    public override IReadOnlySet<int> InputColumns(IReadOnlySet<int> wanted) =>
        ReadBy([List]).Union(wanted.Where(column => column >= OwnColumns).Select(column => column - OwnColumns)).ToHashSet();

    public override RowBatch Apply(RowBatch batch, IReadOnlySet<int> wanted, VectorWidth width)
    {
        using var scratch = new Scratch();
        if (new Evaluator(Input!.Schema, batch.Segment, scratch, width).Evaluate(List) is not ListChunk { Elements.RowCount: > 0 } lists)
        {
            return RowBatch.All(new RowCopier(Schema, wanted).Build());
        }

        var mask = new ulong[Bits.WordsFor(lists.Elements.RowCount)];
        var owners = scratch.Take<RowId>(lists.Elements.RowCount).Span;
        var offsets = lists.Offsets.Span;
        for (int row = 0; row < lists.Length; row++)
        {
            bool isKept = Bits.Get(batch.Mask, row);
            for (int element = offsets[row]; element < offsets[row + 1]; element++)
            {
                owners[element] = new RowId(0, row);
                mask[element >> 6] |= (isKept ? 1UL : 0UL) << element;
            }
        }

        var chunks = new Chunk?[Schema.Columns.Count];
        RowGather? repeated = null;
        foreach (int column in wanted)
        {
            chunks[column] = column < OwnColumns
                ? lists.Elements[column]
                : (repeated ??= new RowGather(owners, partCount: 1, scratch))
                    .From(Schema[column].Field, _ => batch.Segment[column - OwnColumns]);
        }

        return new RowBatch(new Segment(lists.Elements.RowCount, chunks), mask);
    }

    public override string ToString() => $"Unnest {List}";

    private static IReadOnlyList<Field> FieldsOf(Expr list, string name) =>
        Fields.For(list, "").Children is var fields && fields is [{ Name: "" } single] ? [single with { Name = name }] : fields;
}
