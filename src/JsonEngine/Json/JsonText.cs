using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace JsonEngine.Json;

/// <summary>What <see cref="Utf8JsonReader"/> lacks for reading events.</summary>
internal static partial class JsonText
{
    /// <summary>The levels of nesting that readers take by default.</summary>
    public const int MaxDepth = 64;

    /// <summary>For text that System.Text.Json has already accepted, under whatever options.</summary>
    public static JsonReaderOptions Tolerant =>
        new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true, MaxDepth = int.MaxValue };

    /// <summary>The string or key that the reader stands on. A lone surrogate escape becomes U+FFFD.</summary>
    public static string GetString(in Utf8JsonReader reader)
    {
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            string unescaped = Escape().Replace(Encoding.UTF8.GetString(reader.ValueSpan), escape => Regex.Unescape(escape.Value));
            return Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(unescaped));
        }
    }

    /// <summary>The JSON pointer of the value that starts or ends at <paramref name="offset"/>.</summary>
    public static string PointerAt(ReadOnlySpan<byte> json, long offset)
    {
        List<(string? Key, int Index)> path = [];
        var reader = new Utf8JsonReader(json, Tolerant);
        while (reader.Read())
        {
            if (reader.TokenType is JsonTokenType.EndObject or JsonTokenType.EndArray)
            {
                path.RemoveAt(path.Count - 1);
            }
            else if (path.Count > 0)
            {
                path[^1] = (reader.TokenType == JsonTokenType.PropertyName ? GetString(reader) : path[^1].Key, path[^1].Index + 1);
            }

            if (reader.TokenStartIndex >= offset)
            {
                break;
            }

            if (reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray)
            {
                path.Add((null, -1));
            }
        }

        return string.Concat(
            path.Select(step => step.Key is null ? $"/{step.Index}" : $"/{step.Key.Replace("~", "~0").Replace("/", "~1")}"));
    }

    [GeneratedRegex(@"\\(u....|.)")]
    private static partial Regex Escape();
}
