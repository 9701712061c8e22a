using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Loading;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;
using JsonEngine.Simd;

namespace JsonEngine.Querying.Steps;

/// <summary>The same rows, with JSON text read as nested columns: in the place of its own column, or under a new name at the end.</summary>
internal sealed class ParseJsonNode(PlanNode input, Expr text, string? newName, ReadPlan plan, ReadOptions options)
    : RowStep(input, new TableSchema("", FieldsOf(input.Schema, text, newName, plan.Schema.Fields[0])))
{
    private readonly int _first = newName is null ? ((ColumnRef)text).Column.Index : input.Schema.Columns.Count;
    private readonly int _added = plan.Schema.Columns.Count - (newName is null ? 1 : 0);

    public override IReadOnlySet<int> InputColumns(IReadOnlySet<int> wanted) =>
        ReadBy(wanted.Any(IsParsed) ? [text] : []).Union(wanted.Where(column => !IsParsed(column)).Select(SourceOf)).ToHashSet();

    public override RowBatch Apply(RowBatch batch, IReadOnlySet<int> wanted, VectorWidth width)
    {
        var parsed = wanted.Any(IsParsed) ? Parse(batch, [.. wanted.Where(IsParsed).Select(column => column - _first)], width) : null;
        var chunks = new Chunk?[Schema.Columns.Count];
        foreach (int column in wanted)
        {
            chunks[column] = IsParsed(column) ? parsed![column - _first] : batch.Segment[SourceOf(column)];
        }

        return new RowBatch(new Segment(batch.Segment.RowCount, chunks), batch.Mask);
    }

    public override string ToString() => $"Parse JSON in {text}";

    private static Field[] FieldsOf(TableSchema schema, Expr text, string? newName, Field parsed)
    {
        return newName is null ? Replace(schema.Fields, 0) : [.. schema.Fields, parsed with { Name = newName }];

        Field[] Replace(IReadOnlyList<Field> fields, int index)
        {
            var replaced = new Field[fields.Count];
            for (int i = 0; i < replaced.Length; index += TableSchema.Width(fields[i++]))
            {
                replaced[i] = index == ((ColumnRef)text).Column.Index ? parsed with { Name = fields[i].Name }
                    : fields[i].Type == ColumnType.Object ? fields[i] with { Children = Replace(fields[i].Children, index + 1) }
                    : fields[i];
            }

            return replaced;
        }
    }

    private bool IsParsed(int column) => column >= _first && column < _first + plan.Schema.Columns.Count;

    private int SourceOf(int column) => column < _first ? column : column - _added;

    private Segment Parse(RowBatch batch, HashSet<int> columns, VectorWidth width)
    {
        using var scratch = new Scratch();
        var values = new Evaluator(Input!.Schema, batch.Segment, scratch, width).Evaluate(text, batch.Mask);
        var parser = new EmbeddedParser(plan with { Columns = columns }, options);
        for (int row = 0; row < values.Length; row++)
        {
            parser.Add(Bits.Get(batch.Mask, row) && !values.IsNull(row) ? ((TextChunk)values).GetUtf8(row) : [], out _);
        }

        return parser.Finish();
    }
}
