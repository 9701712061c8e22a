using System.Text;
using System.Text.Unicode;
using JsonEngine.CompilerServices;

namespace JsonEngine.Collection;

/// <summary>A line of <c>rejected.jsonl</c>. The payload is a string, since it may not be JSON.</summary>
internal static class RejectionRecord
{
    /// <summary>Even with every byte escaped, this much leaves the line short enough to be read.</summary>
    private const int MaxPayloadBytes = 8 << 20;

    public static void Write(
        EventWriter line, string schema, DateTimeOffset now, IReadOnlyList<ValidationError> errors, ReadOnlySpan<byte> payload)
    {
        line.WriteRaw("{\"schema_version\":1,\"rejected_at\":"u8);
        line.Write(now.ToUnixTimeSeconds());
        line.WriteRaw(",\"schema\":"u8);
        line.Write(schema);
        line.WriteRaw(",\"errors\":"u8);
        line.WriteList(errors, WriteError);
        ReadOnlySpan<byte> kept = payload[..Math.Min(payload.Length, MaxPayloadBytes)];
        line.WriteRaw(",\"payload\":"u8);
        line.Write(Encoding.UTF8.GetString(kept));
        if (!Utf8.IsValid(payload))
        {
            line.WriteRaw(",\"payload_base64\":"u8);
            line.Write(Convert.ToBase64String(kept));
        }

        line.WriteRaw(kept.Length < payload.Length ? ",\"truncated\":true}\n"u8 : "}\n"u8);
    }

    private static void WriteError(EventWriter line, ValidationError error)
    {
        line.WriteRaw("{\"pointer\":"u8);
        line.Write(error.Pointer);
        line.WriteRaw(",\"keyword\":"u8);
        line.Write(error.Keyword);
        line.WriteRaw(",\"message\":"u8);
        line.Write(error.Message);
        line.WriteRaw("}"u8);
    }
}
