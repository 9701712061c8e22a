using System.Globalization;
using Microsoft.CodeAnalysis.Text;

namespace JsonEngine.Generators.Parsing;

internal enum JsonKind
{
    Null,
    Boolean,
    Number,
    String,
    Array,
    Object,
}

/// <summary>A JSON value that knows its place: its file, its span, its parent and its key there.</summary>
internal sealed class JsonValue(SchemaFile file, JsonValue? parent, string key)
{
    public SchemaFile File { get; } = file;

    public JsonValue? Parent { get; } = parent;

    /// <summary>The member's name, or the item's index.</summary>
    public string Key { get; } = key;

    public JsonKind Kind { get; set; }

    public TextSpan Span { get; set; }

    /// <summary>A string's value, or any other scalar as it is spelled.</summary>
    public string Text { get; set; } = "";

    /// <summary>The members or items, in order.</summary>
    public List<JsonValue> Children { get; } = [];

    public JsonValue Root => Parent?.Root ?? this;

    public string? AsString => Kind == JsonKind.String ? Text : null;

    /// <summary>The number, unless it is too large or too small for a decimal.</summary>
    public decimal? AsDecimal =>
        Kind == JsonKind.Number
        && decimal.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
        && (value != 0 || Text.TakeWhile(c => c is not ('e' or 'E')).All(c => c is '0' or '.' or '-'))
            ? value
            : null;

    public long? AsInteger => AsDecimal is { } value and >= long.MinValue and <= long.MaxValue && value % 1 == 0 ? (long)value : null;

    public bool IsTrue => this is { Kind: JsonKind.Boolean, Text: "true" };

    public bool IsFalse => this is { Kind: JsonKind.Boolean, Text: "false" };

    /// <summary>The JSON pointer from the root, escaped for a URI's fragment.</summary>
    public string Fragment => Parent is null ? "#" : $"{Parent.Fragment}/{Uri.EscapeDataString(Key.Replace("~", "~0").Replace("/", "~1"))}";

    public JsonValue? this[string name] => Children.Find(child => child.Key == name);
}
