using System.Buffers;
using System.Text.Json;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>An object or a list as its JSON or, given no column, a whole element of a list.</summary>
internal sealed record JsonOf(TableSchema Schema, ColumnInfo? Column) : Function(ColumnType.Json)
{
    public override IEnumerable<Expr> Operands =>
        (Column is null ? Schema.Columns : Schema.WithDescendants(Column)).Select(column => new ColumnRef(column));

    public override Chunk Evaluate(Evaluator rows)
    {
        var (segment, result, buffer) = (rows.Segment, new ChunkBuilder(ColumnType.Json), new ArrayBufferWriter<byte>());
        using var writer = new Utf8JsonWriter(buffer, RowJson.Options);
        var live = rows.CopyLive().Span;
        for (int row = 0; row < segment.RowCount; row++)
        {
            if (!Bits.Get(live, row) || (Column is null ? segment.IsNull(row) : segment[Column.Index].IsNull(row)))
            {
                result.AddNull();
                continue;
            }

            buffer.ResetWrittenCount();
            writer.Reset();
            if (Column is null)
            {
                RowJson.WriteRow(writer, Schema, segment, row);
            }
            else
            {
                RowJson.WriteValue(writer, Schema, Column, segment, row);
            }

            writer.Flush();
            result.Add(buffer.WrittenSpan, isEmbedded: true);
        }

        return result.Build();
    }

    public override string Describe() => Column?.Path ?? "item";
}
