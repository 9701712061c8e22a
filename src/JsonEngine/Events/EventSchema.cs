namespace JsonEngine;

/// <summary>A kind of event: its name and its JSON Schema.</summary>
public sealed class EventSchema
{
    private readonly Lazy<SchemaValidator> _validator;

    /// <summary>Describes a kind of event.</summary>
    /// <param name="name">The schema's name, such as <c>llm_log</c>.</param>
    /// <param name="text">The schema, with no reference to another file.</param>
    public EventSchema(string name, string text)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentException.ThrowIfNullOrWhiteSpace(text);
        Name = name;
        Text = text;
        _validator = new(() => SchemaValidator.FromText(text));
    }

    /// <summary>The name of the schema's file without its extension, such as <c>llm_log</c>.</summary>
    public string Name { get; }

    /// <summary>The schema as JSON, with all that it refers to in other files copied in.</summary>
    public string Text { get; }

    /// <summary>Validates raw JSON against the schema. It is compiled on first use.</summary>
    public SchemaValidator Validator => _validator.Value;

    /// <summary>The schema's name.</summary>
    public override string ToString() => Name;
}
