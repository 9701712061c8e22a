using System.Buffers;
using System.Text.Json;
using JsonEngine.Columns;

namespace JsonEngine.Arrow;

/// <summary>On disk every value of a JSON column is JSON text, so a string has its quotes. In a chunk it has none.</summary>
internal static class JsonValues
{
    private const int MaxDepth = 512;

    public static Chunk Parse(ColumnInfo column, TextChunk texts)
    {
        var builder = new ChunkBuilder(ColumnType.Json);
        var buffer = new ArrayBufferWriter<byte>();
        for (int row = 0; row < texts.Length; row++)
        {
            try
            {
                buffer.ResetWrittenCount();
                Add(builder, texts.IsNull(row) ? "null"u8 : texts.GetUtf8(row).Trim(" \t\r\n"u8), buffer);
            }
            catch (JsonException exception)
            {
                throw new InvalidDataException($"The column '{column}' has a value that is not JSON.", exception);
            }
        }

        return builder.Build();
    }

    /// <summary>The values of any column as plain text that holds their JSON.</summary>
    public static TextChunk Format(TableSchema schema, ColumnInfo column, Segment segment)
    {
        using var json = new RowJson();
        var builder = new ChunkBuilder(ColumnType.Text);
        for (int row = 0; row < segment.RowCount; row++)
        {
            if (segment[column.Index].IsNull(row))
            {
                builder.AddNull();
            }
            else
            {
                builder.Add(json.Of(schema, column, segment, row), isEmbedded: false);
            }
        }

        return (TextChunk)builder.Build();
    }

    private static void Add(ChunkBuilder builder, ReadOnlySpan<byte> json, ArrayBufferWriter<byte> buffer)
    {
        var reader = new Utf8JsonReader(json, new JsonReaderOptions { MaxDepth = MaxDepth });
        reader.Read();
        var kind = reader.TokenType;
        var room = buffer.GetSpan(json.Length);
        int length = kind == JsonTokenType.String ? reader.CopyString(room) : 0;
        reader.Skip();
        reader.Read();
        if (kind == JsonTokenType.Null)
        {
            builder.AddNull();
        }
        else if (kind == JsonTokenType.String)
        {
            builder.Add(room[..length], isEmbedded: false);
        }
        else
        {
            // Line breaks lie only between tokens, and would split a line of JSONL.
            json.Replace(room, (byte)'\n', (byte)' ');
            room[..json.Length].Replace((byte)'\r', (byte)' ');
            builder.Add(room[..json.Length], isEmbedded: true);
        }
    }
}
