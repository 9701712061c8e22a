using System.Text;
using JsonEngine.Validation;

namespace JsonEngine.Generators.Parsing;

/// <summary>A <c>JsonEngineSchema</c> item.</summary>
internal sealed record SchemaFile(string Path, string Text, string Namespace, string? ClassName)
{
    /// <summary>Whether the item names its namespace, and does not just take the project's.</summary>
    public bool HasOwnNamespace { get; init; }

    /// <summary>How many of its folders are part of its name, to tell it from a file of the same name elsewhere.</summary>
    public int NamedFolders { get; init; }

    public string[] Segments => Path.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary><c>tool_call</c> for both <c>tool_call.json</c> and <c>tool_call.schema.json</c>.</summary>
    public string Name =>
        WithoutSuffix(WithoutSuffix(string.Join("_", Segments.Skip(Segments.Length - 1 - NamedFolders)), ".json"), ".schema");

    private static string WithoutSuffix(string name, string suffix) =>
        name.Length > suffix.Length && name.EndsWith(suffix, StringComparison.OrdinalIgnoreCase)
            ? name.Remove(name.Length - suffix.Length)
            : name;
}

/// <summary>The JSON of a file, or why it is none.</summary>
internal sealed record ParsedFile(SchemaFile File, SchemaDocument Document, Problem? Problem)
{
    public static ParsedFile Parse(SchemaFile file)
    {
        string address = SchemaUris.OfPath("project://files/", string.Join("/", file.Segments));
        var document = new SchemaDocument(address, file.Path, Encoding.UTF8.GetBytes(file.Text));
        return new(file, document, document.Fault is { } fault
            ? Problem.At(document, fault.Offset, 1, Problems.NotJson, SchemaFault.NotJson(fault))
            : RepeatedKey(document));
    }

    // The validator takes the last, as it does in events. In a file that is being written, it is a slip.
    private static Problem? RepeatedKey(SchemaDocument document)
    {
        for (int index = 0; index < document.Root.Json.End; index++)
        {
            if (new TapeValue(document.Root.Json.Tape, index) is { IsOverridden: true } key)
            {
                return Problem.At(
                    document, key.Offset, key.Text.Length + 2, Problems.NotJson,
                    $"The key {JsonExcerpt.Of(key)} appears twice in this object.");
            }
        }

        return null;
    }
}
