using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Handles;

/// <summary>A lambda over handles that is called for each row, with handles that hold the row's values.</summary>
internal sealed record RowByRow(ColumnType Type, TableSchema Schema, Func<RowCursor, Literal> ValueAt) : Function(Type)
{
    public override IEnumerable<Expr> Operands => Schema.Columns.Select(column => new ColumnRef(column));

    public override bool NeedsLiveRows => true;

    public override Chunk Evaluate(Evaluator rows)
    {
        var reader = new RowReader(Schema, rows.Segment);
        var live = rows.CopyLive().Span;
        var values = new ChunkBuilder(Type);
        for (int row = 0; row < rows.Segment.RowCount; row++)
        {
            switch (Bits.Get(live, row) ? ValueAt(new RowCursor(reader, row)) : null)
            {
                case { Value: string text }:
                    values.Add(text);
                    break;
                case { Value: not null } number when Type == ColumnType.Number:
                    values.Add(number.AsDouble());
                    break;
                case { Value: long whole }:
                    values.Add(whole);
                    break;
                default:
                    values.AddNull();
                    break;
            }
        }

        return values.Build();
    }

    public override string Describe() => "a lambda that is called for each row";
}
