using System.Buffers.Text;
using System.ComponentModel;
using JsonEngine.Json;

namespace JsonEngine.CompilerServices;

/// <summary>What generated stores check while they load, so that no row fails later, when it is read.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ValueChecks
{
    /// <summary>Why a JSON value is no UUID, or null when it is one.</summary>
    public static string? Guid(ReadOnlySpan<byte> utf8Json) =>
        utf8Json is [(byte)'"', .. var text, _] && Utf8Parser.TryParse(text, out Guid _, out int length) && length == text.Length
            ? null
            : Refusal(utf8Json, static (ref reader) => RecordValues.ToGuid(reader.ReadString()));

    /// <summary>Why a JSON value is no URI, or null when it is one.</summary>
    public static string? Uri(ReadOnlySpan<byte> utf8Json) => Refusal(utf8Json, static (ref reader) => reader.ReadUri());

    /// <summary>A check that passes what any of the readers can read.</summary>
    public static ValueCheck ReadsAs(params EventReader.ValueReader<object?>[] readers) => json =>
    {
        string? first = null;
        foreach (var read in readers)
        {
            if (Refusal(json, read) is not { } refusal)
            {
                return null;
            }

            first ??= refusal;
        }

        return first;
    };

    private static string? Refusal(ReadOnlySpan<byte> utf8Json, EventReader.ValueReader<object?> read)
    {
        try
        {
            EventReader.Parse(utf8Json, payloads: null, JsonText.Tolerant, read);
            return null;
        }
        catch (JsonEngineException error)
        {
            return error.Message;
        }
    }
}
