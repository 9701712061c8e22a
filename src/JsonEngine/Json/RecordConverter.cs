using System.ComponentModel;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using JsonEngine.Json;

namespace JsonEngine.CompilerServices;

/// <summary>Lets System.Text.Json use a generated record's own reader and writer.</summary>
/// <typeparam name="T">The record.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RecordConverter<T> : JsonConverter<T>
    where T : IJsonRecord<T>
{
    /// <inheritdoc/>
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        using var document = JsonDocument.ParseValue(ref reader);
        try
        {
            return EventReader.Parse<T>(JsonMarshal.GetRawUtf8Value(document.RootElement), options.TypeInfoResolver, JsonText.Tolerant);
        }
        catch (JsonEngineException error)
        {
            throw new JsonException(error.Message, error);
        }
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options)
    {
        var json = EventWriter.Rent(options.TypeInfoResolver);
        json.Write(value);

        // Going through a document applies the caller's indentation and escaping.
        var reader = new Utf8JsonReader(json.WrittenSpan, JsonText.Tolerant);
        using var document = JsonDocument.ParseValue(ref reader);
        json.Return();
        document.WriteTo(writer);
    }
}
