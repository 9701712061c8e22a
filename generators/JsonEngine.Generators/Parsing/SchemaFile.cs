namespace JsonEngine.Generators.Parsing;

/// <summary>A <c>JsonEngineSchema</c> item.</summary>
internal sealed record SchemaFile(string Path, string Text, string Namespace, string? ClassName)
{
    public string FileName => Path.Substring(Path.LastIndexOfAny(['/', '\\']) + 1);

    /// <summary><c>tool_call</c> for both <c>tool_call.json</c> and <c>tool_call.schema.json</c>.</summary>
    public string Name => WithoutSuffix(WithoutSuffix(FileName, ".json"), ".schema");

    private static string WithoutSuffix(string name, string suffix) =>
        name.Length > suffix.Length && name.EndsWith(suffix, StringComparison.OrdinalIgnoreCase)
            ? name.Remove(name.Length - suffix.Length)
            : name;
}

/// <summary>The JSON of a file, or why it is none.</summary>
internal sealed record ParsedFile(SchemaFile File, JsonValue? Root, Problem? Problem);
