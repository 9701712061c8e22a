using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using static System.Text.Json.Serialization.Metadata.JsonMetadataServices;

namespace JsonEngine.Json;

/// <summary>The payload types that System.Text.Json has a converter of its own for.</summary>
internal sealed class PrimitiveTypes : IJsonTypeInfoResolver
{
    public JsonTypeInfo? GetTypeInfo(Type type, JsonSerializerOptions options)
    {
        return Exact(StringConverter) ?? Exact(UriConverter)
            ?? Exact(JsonNodeConverter) ?? Exact(JsonObjectConverter) ?? Exact(JsonArrayConverter)
            ?? Value(BooleanConverter) ?? Value(CharConverter) ?? Value(ByteConverter) ?? Value(SByteConverter)
            ?? Value(Int16Converter) ?? Value(UInt16Converter) ?? Value(Int32Converter) ?? Value(UInt32Converter)
            ?? Value(Int64Converter) ?? Value(UInt64Converter) ?? Value(SingleConverter) ?? Value(DoubleConverter)
            ?? Value(DecimalConverter) ?? Value(GuidConverter) ?? Value(DateTimeConverter) ?? Value(DateTimeOffsetConverter)
            ?? Value(DateOnlyConverter) ?? Value(TimeOnlyConverter) ?? Value(TimeSpanConverter) ?? Value(JsonElementConverter);

        JsonTypeInfo? Exact<T>(JsonConverter<T> converter) => type == typeof(T) ? CreateValueInfo<T>(options, converter) : null;

        JsonTypeInfo? Value<T>(JsonConverter<T> converter)
            where T : struct =>
            type == typeof(T?) ? Exact(GetNullableConverter(CreateValueInfo<T>(options, converter))) : Exact(converter);
    }
}
