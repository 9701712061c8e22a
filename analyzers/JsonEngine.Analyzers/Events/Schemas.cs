using System.Collections.Concurrent;
using System.Text;
using JsonEngine.Validation;

namespace JsonEngine.Analyzers;

/// <summary>Compiles each schema that a compilation needs, once.</summary>
internal sealed class Schemas
{
    private readonly ConcurrentDictionary<string, SchemaNode?> _compiled = new();

    /// <summary>Null for a schema that does not compile: that is for the generator to report, at the schema's own line.</summary>
    public SchemaNode? Compile(string? text) => text is null or "{}" ? null : _compiled.GetOrAdd(text, TryCompile);

    /// <summary>What is certainly wrong with a document.</summary>
    public IEnumerable<ValidationError> Validate(string? schema, string json) => Compile(schema) is { } node
        ? Evaluation.Validate(node, Encoding.UTF8.GetBytes(json)).Where(error => !Evaluation.IsUndecided(error))
        : [];

    private static SchemaNode? TryCompile(string text)
    {
        try
        {
            var registry = new SchemaRegistry();
            SchemaDocument document = registry.Add("schema", text);
            return SchemaCompiler.Compile(registry, document.Root);
        }
        catch (SchemaException)
        {
            return null;
        }
    }
}
