using System.Buffers;
using System.Text;
using System.Text.Json;
using JsonEngine.Columns;
using JsonEngine.Querying.Execution;

namespace JsonEngine.Querying.Results;

/// <summary>Writes rows in a <see cref="ResultFormat"/> as they come. Logged text stays text in each of them.</summary>
internal static class ResultWriter
{
    private const int BufferSize = 1 << 16;

    private static readonly SearchValues<char> NeedsCsvQuotes = SearchValues.Create(",\"\r\n");
    private static readonly SearchValues<char> Markup = SearchValues.Create("\\|`*_[]<>&~$");

    public static void Write(
        Stream output, ResultFormat format, TableSchema schema, IEnumerable<RowBatch> batches, TimeZoneInfo? zone = null)
    {
        if (format is ResultFormat.Json or ResultFormat.Jsonl)
        {
            WriteJson(
                output,
                batches,
                asArray: format == ResultFormat.Json,
                (json, segment, row) => WriteEveryColumn(json, schema, segment, row, zone));
            return;
        }

        var rows = from batch in batches
                   from row in batch.Rows
                   select schema.Columns.Select(column => ValueIn(zone, column, batch.Segment, row)).ToArray();
        var lines = format switch
        {
            ResultFormat.Table => AlignedTable.Lines(schema, rows),
            ResultFormat.Csv or ResultFormat.CsvWithBom => Csv(schema, rows),
            ResultFormat.Markdown => Markdown(schema, rows),
            ResultFormat.Raw => throw new QueryException("A result has no lines of its own. Call WriteTo on the query instead."),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
        using var writer = new StreamWriter(output, new UTF8Encoding(false), BufferSize, leaveOpen: true) { NewLine = "\n" };
        writer.Write(format == ResultFormat.CsvWithBom ? "\uFEFF" : "");

        // With no columns there is nothing to show, but the rows are still read, for what there is to say of the input.
        foreach (string line in lines.Where(_ => schema.Columns.Count > 0))
        {
            writer.WriteLine(line);
        }
    }

    /// <summary>The bytes of the first column, a line each.</summary>
    public static void WriteLines(Stream output, IEnumerable<RowBatch> batches)
    {
        var buffered = new BufferedStream(output, BufferSize);
        foreach (var batch in batches)
        {
            foreach (int row in batch.Rows)
            {
                buffered.Write(((TextChunk)batch.Segment[0]).GetUtf8(row));
                buffered.WriteByte((byte)'\n');
            }
        }

        buffered.Flush();
    }

    /// <summary>One JSON value a line, alone or as the items of an array.</summary>
    public static void WriteJson(Stream output, IEnumerable<RowBatch> batches, bool asArray, Action<Utf8JsonWriter, Segment, int> writeRow)
    {
        var buffer = new ArrayBufferWriter<byte>(BufferSize);
        using var json = new Utf8JsonWriter(buffer, RowJson.Options);
        bool isFirst = true;
        foreach (var batch in batches)
        {
            foreach (int row in batch.Rows)
            {
                buffer.Write(!asArray ? ""u8 : isFirst ? "[\n"u8 : ",\n"u8);
                isFirst = false;
                json.Reset();
                writeRow(json, batch.Segment, row);
                json.Flush();
                buffer.Write(asArray ? ""u8 : "\n"u8);
                if (buffer.WrittenCount >= BufferSize)
                {
                    output.Write(buffer.WrittenSpan);
                    buffer.ResetWrittenCount();
                }
            }
        }

        buffer.Write(!asArray ? ""u8 : isFirst ? "[]\n"u8 : "\n]\n"u8);
        output.Write(buffer.WrittenSpan);
        output.Flush();
    }

    private static object? ValueIn(TimeZoneInfo? zone, ColumnInfo column, Segment segment, int row) =>
        Cells.Value(column, segment[column.Index], row) is var value && value is DateTimeOffset && zone is not null && !column.Field.IsDate
            ? Cells.Exact(value, zone)
            : value;

    private static void WriteEveryColumn(Utf8JsonWriter json, TableSchema schema, Segment segment, int row, TimeZoneInfo? zone)
    {
        json.WriteStartObject();
        foreach (var column in schema.Columns)
        {
            json.WritePropertyName(column.Path);
            if (zone is not null && column.Type == ColumnType.Time && ValueIn(zone, column, segment, row) is string time)
            {
                json.WriteStringValue(time);
            }
            else
            {
                RowJson.WriteValue(json, schema, column, segment, row);
            }
        }

        json.WriteEndObject();
    }

    private static IEnumerable<string> Csv(TableSchema schema, IEnumerable<object?[]> rows) =>
        rows.Prepend([.. schema.Columns.Select(column => column.Path)]).Select(row => string.Join(',', row.Select(CsvCell)));

    private static string CsvCell(object? value)
    {
        if (value is not string text)
        {
            return value is null ? "" : Cells.Exact(value);
        }

        text = text is ['\t' or '\r', ..] || text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;
        return text == "" || text.AsSpan().ContainsAny(NeedsCsvQuotes)
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }

    private static IEnumerable<string> Markdown(TableSchema schema, IEnumerable<object?[]> rows) =>
        rows.Select(row => row.Select(value => value is null ? "" : value is string text ? MarkdownText(text) : Cells.Rounded(value)))
            .Prepend(schema.Columns.Select(column => column.Type is ColumnType.Integer or ColumnType.Number ? "--:" : "---"))
            .Prepend(schema.Columns.Select(column => MarkdownText(column.Path)))
            .Select(cells => $"| {string.Join(" | ", cells)} |");

    private static string MarkdownText(string text)
    {
        text = TerminalText.Escape(text);
        var escaped = new StringBuilder(text.Length);
        for (int i = 0; i < text.Length; i++)
        {
            // An underscore inside a word, as in most column names, is no emphasis.
            bool isPlain = text[i] == '_' && i > 0 && i + 1 < text.Length && char.IsLetterOrDigit(text[i - 1])
                && char.IsLetterOrDigit(text[i + 1]);
            escaped.Append(Markup.Contains(text[i]) && !isPlain ? "\\" : "").Append(text[i]);
        }

        return escaped.ToString();
    }
}
