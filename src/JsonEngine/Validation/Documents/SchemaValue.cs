using System.Globalization;

namespace JsonEngine.Validation;

/// <summary>A value in a schema document that knows its place: its parent, its key there, and the rules that it is read by.</summary>
internal sealed class SchemaValue
{
    private Dictionary<string, SchemaValue>? _byKey;

    public SchemaValue(SchemaDocument document, SchemaValue? parent, string key, TapeValue json)
    {
        (Document, Parent, Key, Json, Kind) = (document, parent, key, json, json.Kind);
        Text = json.Is(JsonKinds.Container) ? "" : json.GetString();
        Children = Kind switch
        {
            JsonKinds.Object => json.Keys.ToList().ConvertAll(name => new SchemaValue(document, this, name.GetString(), name.Value)),
            JsonKinds.Array =>
                [.. json.Items.ToList()
                    .Select((item, i) => new SchemaValue(document, this, i.ToString(CultureInfo.InvariantCulture), item))],
            _ => [],
        };
    }

    public SchemaDocument Document { get; }

    public SchemaValue? Parent { get; }

    /// <summary>The member's name, or the item's index.</summary>
    public string Key { get; }

    public TapeValue Json { get; }

    public JsonKinds Kind { get; }

    /// <summary>A string's value, or any other scalar as it is spelled.</summary>
    public string Text { get; }

    /// <summary>The members or items, in order. Of a repeated key only the last is here.</summary>
    public List<SchemaValue> Children { get; }

    /// <summary>The innermost schema around this value that has an address.</summary>
    public SchemaResource Resource { get => field ?? Parent!.Resource; set; }

    public Dialect Dialect { get => field ?? Parent!.Dialect; set; }

    public SchemaValue Root => Document.Root;

    public string? AsString => Kind == JsonKinds.String ? Text : null;

    /// <summary>The number, unless it is too large or too small for a decimal.</summary>
    public decimal? AsDecimal =>
        Is(JsonKinds.Number)
        && decimal.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
        && (value != 0 || Json.Number.Sign == 0)
            ? value
            : null;

    public long? AsInteger => AsDecimal is { } value and >= long.MinValue and <= long.MaxValue && value % 1 == 0 ? (long)value : null;

    public bool IsTrue => this is { Kind: JsonKinds.Boolean, Text: "true" };

    public bool IsFalse => this is { Kind: JsonKinds.Boolean, Text: "false" };

    /// <summary>The JSON pointer from the root, escaped for a URI's fragment.</summary>
    public string Fragment => Parent is null ? "#" : $"{Parent.Fragment}/{Uri.EscapeDataString(JsonPointers.Escape(Key))}";

    public SchemaValue? this[string key] => Children.Count < 16
        ? Children.Find(child => child.Key == key)
        : (_byKey ??= Children.ToDictionary(child => child.Key)).TryGetValue(key, out SchemaValue? found) ? found : null;

    public bool Is(JsonKinds kinds) => (Kind & kinds) != 0;

    /// <summary>The value at a JSON pointer from here.</summary>
    public SchemaValue? Find(string pointer) =>
        pointer.Split('/').Skip(1).Aggregate<string, SchemaValue?>(this, (value, key) => value?[key.Replace("~1", "/").Replace("~0", "~")]);
}
