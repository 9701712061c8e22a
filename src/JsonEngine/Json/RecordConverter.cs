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
            return EventReader.Parse<T>(JsonMarshal.GetRawUtf8Value(document.RootElement), PayloadTypes.From(options), JsonText.Tolerant);
        }
        catch (JsonEngineException error)
        {
            throw new JsonException(error.Message, error);
        }
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        GenericRecordConverter.Write(writer, value, options);
}
