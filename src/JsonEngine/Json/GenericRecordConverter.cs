using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;
using JsonEngine.Json;

namespace JsonEngine.CompilerServices;

/// <summary>
/// Serves a record with payloads, whose own converter an attribute cannot name. With no reflection it can write any such record,
/// and read those whose payloads are all strings or all <see cref="JsonElement"/>.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class GenericRecordConverter : JsonConverterFactory
{
    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert) => typeof(IJsonRecord).IsAssignableFrom(typeToConvert);

    /// <inheritdoc/>
    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        GeneratedTypes.Resolver.GetTypeInfo(typeToConvert, options)?.Converter ?? new WriteOnly();

    internal static void Write(Utf8JsonWriter writer, IJsonRecord value, JsonSerializerOptions options)
    {
        var json = EventWriter.Rent(PayloadTypes.From(options));
        json.Write(value);

        // Going through a document applies the caller's indentation and escaping.
        var reader = new Utf8JsonReader(json.WrittenSpan, JsonText.Tolerant);
        using var document = JsonDocument.ParseValue(ref reader);
        json.Return();
        document.WriteTo(writer);
    }

    private sealed class WriteOnly : JsonConverter<IJsonRecord>
    {
        public override bool CanConvert(Type typeToConvert) => true;

        public override IJsonRecord Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException(
                $"Read {typeToConvert} with its Parse method, or with the type info that its JsonContext makes.");

        public override void Write(Utf8JsonWriter writer, IJsonRecord value, JsonSerializerOptions options) =>
            GenericRecordConverter.Write(writer, value, options);
    }
}
