using System.Globalization;
using System.Text.Json;
using JsonEngine.Conversations;
using JsonEngine.Privacy;

namespace JsonEngine.Tracing;

/// <summary>Attribute values as JSON, without the attachments in them.</summary>
internal static class AttributeJson
{
    private const int MaxKeyParts = 12;

    /// <summary>JSON in a string becomes JSON, so that redaction by key sees into it.</summary>
    public static JsonElement Of(object? value) =>
        value is string text && LooseJson.ParseEmbedded(InlineData.Strip(text)) is { } json ? json : LooseJson.Build(value, Write);

    /// <summary>Rebuilds the list whose members were flattened to keys such as <c>PREFIX.0.message.role</c>.</summary>
    public static JsonElement? Unflatten(AttributeSet attributes, string prefix)
    {
        AttributeSet root = [];
        foreach ((string key, object? value) in attributes)
        {
            if (key.StartsWith(prefix, StringComparison.Ordinal) && key[prefix.Length..].Split('.', MaxKeyParts) is var parts
                && IndexOf(parts[0]) is not null)
            {
                AttributeSet parent = root;
                foreach (string part in parts[..^1])
                {
                    parent = (AttributeSet)(parent[part] = parent.GetValueOrDefault(part) as AttributeSet ?? []);
                }

                parent[parts[^1]] = value;
            }
        }

        return root.Count == 0 ? null : LooseJson.Build(WithLists(root), Write);
    }

    public static void Write(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case string text:
                json.WriteStringValue(InlineData.Strip(text));
                break;
            case long whole:
                json.WriteNumberValue(whole);
                break;
            case double real when double.IsFinite(real):
                json.WriteNumberValue(real);
                break;
            case double notJson:
                json.WriteStringValue(notJson.ToString(CultureInfo.InvariantCulture));
                break;
            case bool truth:
                json.WriteBooleanValue(truth);
                break;
            case JsonElement element:
                element.WriteTo(json);
                break;
            case List<object?> items:
                json.WriteStartArray();
                items.ForEach(item => Write(json, item));
                json.WriteEndArray();
                break;
            case AttributeSet members:
                json.WriteStartObject();
                foreach ((string key, object? member) in members)
                {
                    json.WritePropertyName(key);
                    Write(json, member);
                }

                json.WriteEndObject();
                break;
            default:
                json.WriteNullValue();
                break;
        }
    }

    private static int? IndexOf(string part) =>
        int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out int index) ? index : null;

    private static object? WithLists(object? value)
    {
        if (value is not AttributeSet members)
        {
            return value;
        }

        if (members.Keys.All(key => IndexOf(key) is not null))
        {
            return members.OrderBy(member => IndexOf(member.Key)).Select(member => WithLists(member.Value)).ToList();
        }

        AttributeSet rebuilt = [];
        foreach ((string key, object? member) in members)
        {
            rebuilt[key] = WithLists(member);
        }

        return rebuilt;
    }
}
