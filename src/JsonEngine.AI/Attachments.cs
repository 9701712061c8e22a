using System.Buffers;
using System.Buffers.Text;
using System.Text.Json;
using JsonEngine.Privacy;
using Microsoft.Extensions.AI;

namespace JsonEngine.AI;

/// <summary>Finds the images and files within tool calls and their results, of which only the type and size are recorded.</summary>
internal static class Attachments
{
    // Shorter base64 may be an id or a hash, unless it is declared or starts as a known kind of file does.
    private const int LongBase64 = 1024;
    private const int ShortestFile = 40;

    private static readonly SearchValues<char> Base64Digits =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=\r\n");

    private static readonly string[] MediaTypeKeys = ["mimeType", "mime_type", "mediaType", "media_type", "contentType", "content_type"];

    private static readonly (string Start, string MediaType)[] Signatures =
        [("iVBORw0KGg", "image/png"), ("/9j/", "image/jpeg"), ("R0lGOD", "image/gif"), ("JVBERi0", "application/pdf"), ("UklGR", "data")];

    /// <summary>Null unless the value is an attachment and nothing else.</summary>
    public static string? Describe(object value) => value switch
    {
        DataContent data => InlineData.Describe(data.MediaType, data.Data.Length),
        byte[] bytes => InlineData.Describe(mediaType: null, bytes.Length),
        ReadOnlyMemory<byte> bytes => InlineData.Describe(mediaType: null, bytes.Length),
        BinaryData data => InlineData.Describe(data.MediaType, data.Length),
        _ => null,
    };

    public static void WriteWithout(Utf8JsonWriter json, JsonElement value, string? declaredType = null)
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                string? mediaType = MediaTypeOf(value);
                json.WriteStartObject();
                foreach (var member in value.EnumerateObject())
                {
                    json.WritePropertyName(member.Name);
                    WriteWithout(json, member.Value, member.Name is "data" or "blob" or "bytes" or "base64" ? mediaType : null);
                }

                json.WriteEndObject();
                break;
            case JsonValueKind.Array:
                json.WriteStartArray();
                foreach (var item in value.EnumerateArray())
                {
                    WriteWithout(json, item);
                }

                json.WriteEndArray();
                break;
            case JsonValueKind.String:
                json.WriteStringValue(Strip(value.GetString()!, declaredType));
                break;
            default:
                value.WriteTo(json);
                break;
        }
    }

    private static string? MediaTypeOf(JsonElement value) => MediaTypeKeys
        .Select(key => value.TryGetProperty(key, out var type) ? type.ToString() : null)
        .FirstOrDefault(type => type is not null);

    private static string Strip(string text, string? declaredType)
    {
        if (text.Length == 0 || text.AsSpan().ContainsAnyExcept(Base64Digits))
        {
            return InlineData.Strip(text);
        }

        string? mediaType = declaredType ?? (text.Length < ShortestFile
            ? null
            : Array.Find(Signatures, known => text.StartsWith(known.Start, StringComparison.Ordinal)).MediaType);
        bool isBinary = mediaType is not null
            || (text.Length >= LongBase64 && text.AsSpan().ContainsAny('+', '/') && Base64.IsValid(text));
        return isBinary ? InlineData.Describe(mediaType, InlineData.SizeOf(text)) : text;
    }
}
