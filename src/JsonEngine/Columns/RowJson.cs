using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace JsonEngine.Columns;

/// <summary>Writes rows and values of columns back as JSON. A missing field of an object is left out, unless it is required.</summary>
internal sealed class RowJson : IDisposable
{
    // Printable ASCII that stands for itself in a string.
    private static readonly SearchValues<byte> Plain =
        SearchValues.Create([.. Enumerable.Range(' ', '~' - ' ' + 1).Where(code => code is not ('"' or '\\')).Select(code => (byte)code)]);

    private readonly ArrayBufferWriter<byte> _buffer = new();
    private readonly Utf8JsonWriter _writer;

    public RowJson() => _writer = new Utf8JsonWriter(_buffer, Options);

    public static JsonWriterOptions Options => new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, SkipValidation = true };

    /// <summary>The JSON of a value that is no object, valid until the next call.</summary>
    public ReadOnlySpan<byte> Of(ColumnInfo column, Chunk chunk, int row)
    {
        Reset();
        WriteValue(_writer, column, chunk, row);
        return Written();
    }

    /// <summary>The JSON of any value, valid until the next call.</summary>
    public ReadOnlySpan<byte> Of(TableSchema schema, ColumnInfo column, Segment segment, int row)
    {
        Reset();
        WriteValue(_writer, schema, column, segment, row);
        return Written();
    }

    /// <summary>A text as the JSON string that the writer makes of it, which goes on rune by rune after its first escape.</summary>
    public static ReadOnlySpan<byte> Quote(ReadOnlySpan<byte> text)
    {
        byte[] json = GC.AllocateUninitializedArray<byte>(text.Length + 34);
        int length = 0;
        json[length++] = (byte)'"';
        while (text.IndexOfAnyExcept(Plain) is >= 0 and var plain)
        {
            int special = text[plain..].IndexOfAny(Plain) is >= 0 and var end ? end : text.Length - plain;

            // An escape is at most six times as long as its bytes.
            Growth.Ensure(ref json, checked(length + text.Length + (5 * special) + 1));
            text[..plain].CopyTo(json.AsSpan(length));
            Options.Encoder!.EncodeUtf8(text.Slice(plain, special), json.AsSpan(length + plain), out _, out int written);
            length += plain + written;
            text = text[(plain + special)..];
        }

        text.CopyTo(json.AsSpan(length));
        json[length + text.Length] = (byte)'"';
        return json.AsSpan(0, length + text.Length + 1);
    }

    public void Dispose() => _writer.Dispose();

    public static void WriteRow(Utf8JsonWriter writer, TableSchema schema, Segment segment, int row)
    {
        if (schema.IsSingleValue)
        {
            WriteValue(writer, schema, schema[0], segment, row);
        }
        else
        {
            WriteObject(writer, schema, 0, schema.Fields.Count, segment, row);
        }
    }

    public static void WriteValue(Utf8JsonWriter writer, TableSchema schema, ColumnInfo column, Segment segment, int row)
    {
        if (column.Type == ColumnType.Object && !segment[column.Index].IsNull(row))
        {
            WriteObject(writer, schema, column.Index + 1, column.Field.Children.Count, segment, row);
        }
        else
        {
            WriteValue(writer, column, segment[column.Index], row);
        }
    }

    private static void WriteObject(Utf8JsonWriter writer, TableSchema schema, int index, int fieldCount, Segment segment, int row)
    {
        writer.WriteStartObject();
        for (int i = 0; i < fieldCount; i++)
        {
            var column = schema[index];
            if (column.Field.IsRequired || !segment[index].IsNull(row))
            {
                writer.WritePropertyName(column.Field.Name);
                WriteValue(writer, schema, column, segment, row);
            }

            index += TableSchema.Width(column.Field);
        }

        writer.WriteEndObject();
    }

    private static void WriteValue(Utf8JsonWriter writer, ColumnInfo column, Chunk chunk, int row)
    {
        switch (chunk.IsNull(row) ? null : chunk)
        {
            case NumericChunk numbers:
                WriteNumeric(writer, column, numbers, row);
                break;
            case TextChunk texts when texts.IsEmbedded(row):
                writer.WriteRawValue(texts.GetUtf8(row), skipInputValidation: true);
                break;
            case TextChunk texts:
                writer.WriteStringValue(texts.GetUtf8(row));
                break;
            case ListChunk list:
                writer.WriteStartArray();
                for (int element = list.Offsets.Span[row]; element < list.Offsets.Span[row + 1]; element++)
                {
                    if (list.Elements.IsNull(element))
                    {
                        writer.WriteNullValue();
                    }
                    else
                    {
                        WriteRow(writer, column.Elements!, list.Elements, element);
                    }
                }

                writer.WriteEndArray();
                break;
            default:
                writer.WriteNullValue();
                break;
        }
    }

    private static void WriteNumeric(Utf8JsonWriter writer, ColumnInfo column, NumericChunk chunk, int row)
    {
        switch (column.Type)
        {
            case ColumnType.Boolean:
                writer.WriteBooleanValue(chunk.GetInt64(row) != 0);
                break;
            case ColumnType.Integer:
                writer.WriteNumberValue(chunk.GetInt64(row));
                break;
            case ColumnType.Time when column.Field.IsUnixTime:
                writer.WriteNumberValue((decimal)(chunk.GetInt64(row) - DateTime.UnixEpoch.Ticks) / TimeSpan.TicksPerSecond);
                break;
            case ColumnType.Time:
                writer.WriteStringValue(column.Field.IsDate ? ValueText.Date(chunk.GetInt64(row)) : ValueText.Time(chunk.GetInt64(row)));
                break;
            case ColumnType.Number when double.IsFinite(chunk.GetDouble(row)):
                writer.WriteNumberValue(chunk.GetDouble(row));
                break;
            default:
                writer.WriteNullValue();
                break;
        }
    }

    private void Reset()
    {
        _buffer.ResetWrittenCount();
        _writer.Reset();
    }

    private ReadOnlySpan<byte> Written()
    {
        _writer.Flush();
        return _buffer.WrittenSpan;
    }
}
