using System.Globalization;
using System.Text;
using System.Text.Json;
using JsonEngine.ClickHouse.Sql;
using JsonEngine.Columns;
using JsonEngine.Querying.Plan;

namespace JsonEngine.ClickHouse.Querying;

/// <summary>Turns rows of a reply into the chunks that the local engine would have given.</summary>
internal static class ReplyColumns
{
    private delegate List<JsonElement> CellsByName(string name);

    public static Segment ToSegment(TableSchema schema, Statement statement, List<JsonElement> rows)
    {
        var cells = statement.Cells.Select(_ => new List<JsonElement>(rows.Count)).ToArray();
        foreach (var row in rows)
        {
            int index = 0;
            foreach (var cell in row.EnumerateArray())
            {
                cells[index++].Add(cell);
            }
        }

        var byName = statement.Cells.Zip(cells).ToDictionary();
        return ToSegment(schema, statement.Columns, name => byName[name], rows.Count);
    }

    private static Segment ToSegment(TableSchema schema, IReadOnlyList<SqlColumn?> columns, CellsByName cells, int rows) =>
        new(rows, [.. schema.Columns.Select(column => columns[column.Index] is { } parts ? ToChunk(column, parts, cells, rows) : null)]);

    private static Chunk ToChunk(ColumnInfo column, SqlColumn parts, CellsByName cells, int rows)
    {
        if (parts.Sql is null)
        {
            return new NullChunk(rows);
        }

        if (parts.Object is var (schema, source))
        {
            var fields = new SqlColumn?[schema.Columns.Count];
            parts.Inner.ToArray().CopyTo(fields, source.Index);
            return ToJson(schema, source, ToSegment(schema, fields, cells, rows));
        }

        var values = cells(parts.Sql);
        if (column.Type.IsText())
        {
            return ToTexts(values, parts.Embedded is null ? null : cells(parts.Embedded));
        }

        var builder = new ChunkBuilder(column.Type == ColumnType.List ? ColumnType.Integer : column.Type);
        long origin = column.Type == ColumnType.Time ? DateTime.UnixEpoch.Ticks : 0;
        foreach (var cell in values)
        {
            if (IsMissing(cell))
            {
                builder.AddNull();
            }
            else if (column.Type == ColumnType.Number)
            {
                builder.Add(ToDouble(cell));
            }
            else
            {
                builder.Add(origin + ToInt64(cell));
            }
        }

        return column.Type == ColumnType.List ? ToLists(column, parts, cells, builder.Build()) : builder.Build();
    }

    private static Chunk ToTexts(List<JsonElement> values, List<JsonElement>? embedded)
    {
        var builder = new ChunkBuilder(ColumnType.Json);
        for (int row = 0; row < values.Count; row++)
        {
            if (!IsMissing(values[row]) && embedded is not null && ToInt64(embedded[row]) != 0)
            {
                builder.Add(Encoding.UTF8.GetBytes(values[row].GetString()!), isEmbedded: true);
            }
            else
            {
                builder.Add(IsMissing(values[row]) ? null : values[row].GetString());
            }
        }

        return builder.Build();
    }

    private static ListChunk ToLists(ColumnInfo column, SqlColumn parts, CellsByName cells, Chunk lengths)
    {
        int[] offsets = new int[lengths.Length + 1];
        for (int row = 0; row < lengths.Length; row++)
        {
            offsets[row + 1] = offsets[row] + (lengths.IsNull(row) ? 0 : (int)((NumericChunk)lengths).GetInt64(row));
        }

        // An array is empty in rows from before its column was added.
        List<JsonElement> Items(string name) =>
        [
            .. cells(name).SelectMany((array, row) =>
            {
                int length = offsets[row + 1] - offsets[row];
                return IsMissing(array) || array.GetArrayLength() != length
                    ? new JsonElement[length]
                    : array.EnumerateArray().AsEnumerable();
            }),
        ];

        return new ListChunk(offsets, ToSegment(column.Elements!, parts.Inner, Items, offsets[^1]), lengths.Validity);
    }

    private static Chunk ToJson(TableSchema schema, ColumnInfo column, Segment fields)
    {
        using var json = new RowJson();
        var builder = new ChunkBuilder(ColumnType.Json);
        for (int row = 0; row < fields.RowCount; row++)
        {
            if (fields[column.Index].IsNull(row))
            {
                builder.AddNull();
            }
            else
            {
                builder.Add(json.Of(schema, column, fields, row), isEmbedded: true);
            }
        }

        return builder.Build();
    }

    private static bool IsMissing(JsonElement cell) => cell.ValueKind is JsonValueKind.Null or JsonValueKind.Undefined;

    // Whether numbers come in quotes, and conditions as true and false, depends on the release and its settings.
    private static long ToInt64(JsonElement cell) => cell.ValueKind switch
    {
        JsonValueKind.Number => cell.GetInt64(),
        JsonValueKind.String => long.Parse(cell.GetString()!, CultureInfo.InvariantCulture),
        _ => cell.GetBoolean() ? 1 : 0,
    };

    private static double ToDouble(JsonElement cell) => cell.ValueKind == JsonValueKind.Number ? cell.GetDouble() : cell.GetString() switch
    {
        "nan" or "-nan" => double.NaN,
        "inf" => double.PositiveInfinity,
        "-inf" => double.NegativeInfinity,
        var digits => double.Parse(digits!, CultureInfo.InvariantCulture),
    };
}
