using System.Globalization;
using System.Text.Json;
using Microsoft.Extensions.Configuration;

namespace JsonEngine.Configuration;

/// <summary>One key of a JSON file or of an <see cref="IConfiguration"/>, so that both are bound by the same code.</summary>
/// <param name="Path">The keys from the root, for messages.</param>
/// <param name="Key">The last of them.</param>
/// <param name="Value">The text of a single value; null for a section, a list or a null.</param>
/// <param name="Children">The keys of a section, or the items of a list under their indexes.</param>
internal sealed record Setting(string Path, string Key, string? Value, IReadOnlyList<Setting> Children)
{
    private bool IsUnset => string.IsNullOrEmpty(Value) && Children.Count == 0;

    public static Setting FromJson(string text)
    {
        try
        {
            var lenient = new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };
            using var document = JsonDocument.Parse(text, lenient);
            return From("", "", document.RootElement);
        }
        catch (JsonException error)
        {
            throw new JsonEngineException($"line {error.LineNumber + 1}, column {error.BytePositionInLine + 1} is not valid JSON.", error);
        }
    }

    public static Setting From(IConfigurationSection section) =>
        new(section.Path.Replace(':', '.'), section.Key, section.Value, [.. section.GetChildren().Select(From)]);

    /// <summary>Whether two keys are the same in any convention, such as <c>base_path</c> and <c>BasePath</c>.</summary>
    public static bool IsSameKey(string left, string right) =>
        string.Equals(left.Replace("_", ""), right.Replace("_", ""), StringComparison.OrdinalIgnoreCase);

    /// <summary>Hands each key of this section to its binder, and refuses any other.</summary>
    public void Bind(params (string Key, Action<Setting> Bind)[] known)
    {
        if (!string.IsNullOrEmpty(Value))
        {
            throw Expected("an object");
        }

        foreach (Setting child in Children)
        {
            Action<Setting> bind = known.FirstOrDefault(entry => IsSameKey(entry.Key, child.Key)).Bind ?? throw new JsonEngineException(
                $"{child.Path} is not a known key. The keys here are {string.Join(", ", known.Select(entry => entry.Key))}.");
            bind(child);
        }
    }

    public string AsText() => Value ?? throw Expected("text");

    public bool AsBoolean() => bool.TryParse(Value, out bool value) ? value : throw Expected("true or false");

    public double AsNumber() =>
        double.TryParse(Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw Expected("a number");

    public int AsInt32() =>
        int.TryParse(Value, NumberStyles.Float, CultureInfo.InvariantCulture, out int value)
            ? value
            : throw Expected("a whole number below 2^31");

    public long AsInt64() =>
        long.TryParse(Value, NumberStyles.Float, CultureInfo.InvariantCulture, out long value) ? value : throw Expected("a whole number");

    public double? AsOptionalNumber() => IsUnset ? null : AsNumber();

    public long? AsOptionalInt64() => IsUnset ? null : AsInt64();

    public UnixFileMode? AsOptionalFileMode() => IsUnset ? null
        : Value is { Length: 3 } or ['0', _, _, _] && !Value.AsSpan().ContainsAnyExceptInRange('0', '7')
            ? (UnixFileMode)Convert.ToInt32(Value, fromBase: 8)
            : throw Expected("permissions in octal, such as 0640");

    /// <summary>What is made from the text. A failure to make it names the key.</summary>
    public T As<T>(Func<string, T> make)
    {
        string text = AsText();
        try
        {
            return make(text);
        }
        catch (Exception error) when (error is JsonEngineException or ArgumentException || Storage.Disk.IsFault(error))
        {
            throw new JsonEngineException($"{Path} cannot be used: {error.Message}", error);
        }
    }

    public T? AsOptional<T>(Func<string, T> make)
        where T : class => IsUnset ? null : As(make);

    public T AsChoice<T>(params (string Name, T Value)[] choices) =>
        Array.FindIndex(choices, choice => string.Equals(choice.Name, Value, StringComparison.OrdinalIgnoreCase)) is >= 0 and int index
            ? choices[index].Value
            : throw Expected($"one of {string.Join(", ", choices.Select(choice => choice.Name))}");

    public T[] AsList<T>(Func<Setting, T> read) =>
        string.IsNullOrEmpty(Value) && Children.All(item => item.Key.All(char.IsAsciiDigit))
            ? [.. Children.Select(read)]
            : throw Expected("a list");

    private static Setting From(string path, string key, JsonElement json)
    {
        Setting Child(string name, JsonElement value) => From(path.Length == 0 ? name : $"{path}.{name}", name, value);

        return json.ValueKind switch
        {
            JsonValueKind.Object => new(path, key, null, [.. json.EnumerateObject().Select(entry => Child(entry.Name, entry.Value))]),
            JsonValueKind.Array => new(path, key, null, [.. json.EnumerateArray().Select((item, index) => Child($"{index}", item))]),
            JsonValueKind.Null => new(path, key, null, []),
            JsonValueKind.String => new(path, key, json.GetString(), []),
            _ => new(path, key, json.GetRawText(), []),
        };
    }

    private JsonEngineException Expected(string what) =>
        new($"{(Path.Length == 0 ? "The configuration" : Path)} must be {what}{(Value is null ? "" : $", not '{Value}'")}.");
}
