namespace JsonEngine.Validation;

/// <summary>A way in which data that was valid under an old schema is not valid, or does not load, under a new one.</summary>
/// <param name="Place">The keyword of the new schema that refuses it.</param>
/// <param name="Message">What is refused.</param>
internal sealed record BreakingChange(SchemaValue Place, string Message)
{
    /// <summary>Where in an event, as a JSON pointer in which <c>*</c> is any item or key.</summary>
    public string Pointer { get; init; } = "";

    /// <summary>Whether it only touches data with a key that the old schema allowed, but did not name.</summary>
    public bool IsOfUnnamedKey { get; init; }

    public static BreakingChange At(SchemaNode node, string keyword, string message) => new(node.Source[keyword] ?? node.Source, message);

    public BreakingChange Under(string key) => this with { Pointer = $"/{JsonPointers.Escape(key)}{Pointer}" };

    public override string ToString() => Pointer.Length == 0 ? Message : $"{JsonExcerpt.Printable(Pointer)}: {Message}";
}
