using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Encodings.Web;
using System.Text.Json;
using JsonEngine.Json;

namespace JsonEngine.CompilerServices;

public sealed partial class EventWriter
{
    private Utf8JsonWriter? _payloadWriter;

    /// <summary>Writes a payload: a string as a JSON string, anything else as embedded JSON.</summary>
    /// <exception cref="JsonEngineException">No serializer is known for the type, or it failed.</exception>
    public void WritePayload<T>(T value)
    {
        if (typeof(T) == typeof(JsonElement))
        {
            Write((JsonElement)(object)value!);
        }
        else if (typeof(T).IsValueType && typeof(T) != typeof(JsonElement?))
        {
            Serialize(value);
        }
        else
        {
            switch (value)
            {
                case null:
                    WriteNull();
                    break;
                case string text:
                    Write(text);
                    break;
                case JsonElement element:
                    Write(element);
                    break;
                case IJsonRecord record:
                    record.WriteTo(this);
                    break;
                default:
                    Serialize(value);
                    break;
            }
        }
    }

    /// <summary>Writes any JSON value on one line, its strings and numbers spelled as they were read. An undefined value is null.</summary>
    public void Write(JsonElement value)
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Undefined:
                WriteNull();
                break;
            case JsonValueKind.Object or JsonValueKind.Array:
                WriteCompact(JsonMarshal.GetRawUtf8Value(value));
                break;
            default:
                WriteRaw(JsonMarshal.GetRawUtf8Value(value));
                break;
        }
    }

    /// <summary>Copies one well-formed JSON value without its white space, comments and trailing commas.</summary>
    internal void WriteCompact(ReadOnlySpan<byte> json)
    {
        var reader = new Utf8JsonReader(json, JsonText.Tolerant);
        bool followsValue = false;
        while (reader.Read())
        {
            var token = reader.TokenType;
            if (followsValue && token is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
            {
                WriteByte((byte)',');
            }

            int quotes = token is JsonTokenType.String or JsonTokenType.PropertyName ? 2 : 0;
            WriteRaw(json.Slice((int)reader.TokenStartIndex, reader.ValueSpan.Length + quotes));
            if (token == JsonTokenType.PropertyName)
            {
                WriteByte((byte)':');
            }

            followsValue = token is not (JsonTokenType.StartObject or JsonTokenType.StartArray or JsonTokenType.PropertyName);
        }
    }

    private void Serialize<T>(T value)
    {
        var typeInfo = PayloadTypes.Get<T>(Payloads);
        _payloadWriter ??= new(
            new Appender(this),
            new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, MaxDepth = JsonText.MaxDepth - 1 });
        _payloadWriter.Reset();

        int start = _length;
        try
        {
            JsonSerializer.Serialize(_payloadWriter, value, typeInfo);
        }
        catch (Exception error) when (error is JsonException or NotSupportedException or ArgumentException or InvalidOperationException)
        {
            throw new JsonEngineException($"A payload of type {typeof(T)} could not be written as JSON: {error.Message}", error);
        }

        // A converter that writes raw JSON may have broken the line.
        if (WrittenSpan[start..].ContainsAny((byte)'\n', (byte)'\r'))
        {
            byte[] indented = WrittenSpan[start..].ToArray();
            _length = start;
            WriteCompact(indented);
        }
    }

    private sealed class Appender(EventWriter writer) : IBufferWriter<byte>
    {
        public void Advance(int count) => writer._length += count;

        public Memory<byte> GetMemory(int sizeHint = 0)
        {
            writer.Reserve(Math.Max(sizeHint, 1));
            return writer._buffer.AsMemory(writer._length);
        }

        public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;
    }
}
