using System.Buffers;
using System.ComponentModel;
using System.Runtime.InteropServices;
using System.Text.Json;
using JsonEngine.Json;

namespace JsonEngine.CompilerServices;

/// <summary>The parts of generated validity checks. Each may refuse a valid value, but never passes an invalid one.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class RecordChecks
{
    private static readonly SearchValues<char> LowSurrogates =
        SearchValues.Create([.. Enumerable.Range(0xDC00, 0x400).Select(c => (char)c)]);

    /// <summary>Whether every item passes.</summary>
    public static bool All<T>(IReadOnlyList<T> items, Func<T, bool> isValid)
    {
        for (int i = 0, count = items.Count; i < count; i++)
        {
            if (!isValid(items[i]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether every value passes.</summary>
    public static bool All<T>(IReadOnlyDictionary<string, T> map, Func<T, bool> isValid)
    {
        foreach (var (key, value) in new MapEntries<T>(map))
        {
            if (key is null || !isValid(value))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether some item has the key.</summary>
    public static bool Contains<T>(IReadOnlyList<T>? items, string? key, Func<T, string?> keyOf)
    {
        for (int i = 0; key is not null && i < items?.Count; i++)
        {
            if (keyOf(items[i]) == key)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a string has at least this many code points, which is how schemas measure length.</summary>
    public static bool HasMinLength(string text, int length) =>
        text.Length / 2 >= length || text.Length - text.AsSpan().CountAny(LowSurrogates) >= length;

    /// <summary>
    /// Whether a payload stays within the nesting that readers take. The serializer of a typed one has that limit itself.
    /// </summary>
    public static bool IsShallow<T>(T payload) => payload is not JsonElement json || IsShallow(json);

    /// <summary>Whether a value has too few brackets to come near the nesting that readers take.</summary>
    public static bool IsShallow(JsonElement value) =>
        value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array)
        || JsonMarshal.GetRawUtf8Value(value).CountAny((byte)'{', (byte)'[') < JsonText.MaxDepth / 2;
}
