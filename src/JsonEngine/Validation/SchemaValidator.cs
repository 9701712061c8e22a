using JsonEngine.Validation;

namespace JsonEngine;

/// <summary>
/// Validates JSON against a JSON Schema: draft-04, draft-07, 2019-09 or 2020-12.
/// It is immutable and safe to share between threads, and allocates nothing for a valid document.
/// </summary>
/// <remarks>Use a <see cref="SchemaSet"/> for several schemas, or to register the documents that one refers to.</remarks>
public sealed class SchemaValidator
{
    private readonly SchemaNode _schema;

    internal SchemaValidator(SchemaNode schema) => _schema = schema;

    internal SchemaNode Root => _schema;

    /// <summary>Compiles a schema that refers to no other document.</summary>
    /// <exception cref="SchemaException">The schema is broken, or cannot be enforced.</exception>
    public static SchemaValidator FromText(string schema) => new SchemaSet().Add("schema", schema).GetValidator("schema");

    /// <summary>Compiles a schema file, and the files that it refers to by relative paths.</summary>
    /// <exception cref="SchemaException">The schema is broken, or cannot be enforced.</exception>
    public static SchemaValidator FromFile(string path) => new SchemaSet().AddFile(path).GetValidator(SchemaFiles.AddressOf(path));

    /// <summary>Compiles one schema of a directory, whose files may refer to each other by path or by <c>$id</c>.</summary>
    /// <param name="directory">A directory of <c>*.json</c> schemas.</param>
    /// <param name="name">The file's name, with or without its extension, or the schema's <c>$id</c>.</param>
    /// <exception cref="SchemaException">There is no such schema, or it is broken, or cannot be enforced.</exception>
    public static SchemaValidator FromDirectory(string directory, string name) =>
        new SchemaSet().AddDirectory(directory).GetValidator(name);

    /// <summary>Whether the text is one well-formed JSON document that meets the schema.</summary>
    public bool IsValid(ReadOnlySpan<byte> utf8Json) => Evaluation.IsValid(_schema, utf8Json);

    /// <inheritdoc cref="IsValid(ReadOnlySpan{byte})"/>
    public bool IsValid(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        using var utf8 = new PooledUtf8(json);
        return IsValid(utf8.Bytes);
    }

    /// <summary>What is wrong with a document: nothing when it is valid, and otherwise up to 100 errors.</summary>
    public IReadOnlyList<ValidationError> Validate(ReadOnlySpan<byte> utf8Json) => Evaluation.Validate(_schema, utf8Json);

    /// <inheritdoc cref="Validate(ReadOnlySpan{byte})"/>
    public IReadOnlyList<ValidationError> Validate(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        using var utf8 = new PooledUtf8(json);
        return Validate(utf8.Bytes);
    }
}
