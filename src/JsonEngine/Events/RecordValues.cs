using System.ComponentModel;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace JsonEngine.CompilerServices;

/// <summary>Equality by content, and conversions, for the values that generated records hold.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class RecordValues
{
    /// <summary>Whether two values are equal: JSON by content, URIs by their text, all else by its own rules.</summary>
    public static bool Equal<T>(T left, T right) => (left, right) switch
    {
        (JsonElement a, JsonElement b) => IsNull(a) || IsNull(b) ? IsNull(a) == IsNull(b) : EqualJson(a, b),
        (Uri a, Uri b) => a.OriginalString == b.OriginalString,
        _ => EqualityComparer<T>.Default.Equals(left, right),
    };

    /// <summary>Whether two lists have equal items in the same order.</summary>
    public static bool ListsEqual<T>(IReadOnlyList<T>? left, IReadOnlyList<T>? right, Func<T, T, bool>? equal = null)
    {
        if (left is null || right is null)
        {
            return ReferenceEquals(left, right);
        }

        equal ??= Equal;
        return left.Count == right.Count && left.Zip(right, equal).All(same => same);
    }

    /// <summary>Whether two maps have the same keys with equal values, in any order.</summary>
    public static bool MapsEqual<T>(
        IReadOnlyDictionary<string, T>? left, IReadOnlyDictionary<string, T>? right, Func<T, T, bool>? equal = null)
    {
        if (left is null || right is null)
        {
            return ReferenceEquals(left, right);
        }

        equal ??= Equal;
        return left.Count == right.Count && left.All(entry => right.TryGetValue(entry.Key, out var other) && equal(entry.Value, other));
    }

    /// <summary>A hash code that agrees with <see cref="Equal"/>.</summary>
    public static int Hash<T>(T value) => value switch
    {
        null => 0,
        JsonElement json => IsNull(json) ? 0 : (int)json.ValueKind,
        _ => EqualityComparer<T>.Default.GetHashCode(value),
    };

    /// <summary>The UUID in a text column.</summary>
    public static Guid? ToGuid(string? text) =>
        string.IsNullOrEmpty(text) ? null
        : Guid.TryParse(text, out var value) ? value
        : throw new JsonEngineException($"\"{text}\" is not a UUID.");

    /// <summary>The URI in a text column.</summary>
    public static Uri? ToUri(string? text) =>
        text is null ? null
        : Uri.TryCreate(text, UriKind.RelativeOrAbsolute, out var value) ? value
        : throw new JsonEngineException($"\"{text}\" is not a URI.");

    private static bool IsNull(JsonElement value) => value.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

    // DeepEquals throws on a lone surrogate escape, so identical text is settled first.
    private static bool EqualJson(JsonElement left, JsonElement right) =>
        JsonMarshal.GetRawUtf8Value(left).SequenceEqual(JsonMarshal.GetRawUtf8Value(right)) || JsonElement.DeepEquals(left, right);
}
