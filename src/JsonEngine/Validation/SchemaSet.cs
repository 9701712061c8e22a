using JsonEngine.Validation;

namespace JsonEngine;

/// <summary>Schema documents that may refer to each other. A URI is only a name here: nothing is fetched from a network.</summary>
/// <remarks>A set is for one thread at a time. The validators that it returns are for any number.</remarks>
public sealed class SchemaSet
{
    private readonly SchemaRegistry _registry = new(SchemaFiles.ReadNeighbour);

    /// <summary>
    /// Whether <c>format</c> only describes a value, as the 2020-12 specification has it. By default a time with no offset, or a
    /// malformed address, is invalid. A schema's own <c>x-assert-format</c> overrides this.
    /// </summary>
    public bool FormatIsAnnotation
    {
        get => _registry.FormatIsAnnotation;
        init => _registry.FormatIsAnnotation = value;
    }

    /// <summary>Adds a document under a URI, which may be as short as a file name. It is also known by its <c>$id</c>.</summary>
    /// <exception cref="SchemaException">The text is not JSON.</exception>
    public SchemaSet Add(string uri, string schema)
    {
        ArgumentException.ThrowIfNullOrEmpty(uri);
        ArgumentNullException.ThrowIfNull(schema);
        _registry.Add(uri, schema);
        return this;
    }

    /// <summary>Adds a file. Files that it refers to by relative paths are read when they are needed.</summary>
    /// <exception cref="SchemaException">The file is not JSON.</exception>
    public SchemaSet AddFile(string path)
    {
        _registry.Add(SchemaFiles.Read(path));
        return this;
    }

    /// <summary>Adds each <c>*.json</c> file of a directory, but not of its subdirectories.</summary>
    /// <exception cref="SchemaException">A file is not JSON.</exception>
    public SchemaSet AddDirectory(string path)
    {
        var visibleFiles = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive, IgnoreInaccessible = false };
        foreach (string file in Directory.EnumerateFiles(path, "*.json", visibleFiles).Order(StringComparer.Ordinal))
        {
            AddFile(file);
        }

        return this;
    }

    /// <summary>Compiles one schema of the set. Keep the result: compiling costs far more than validating.</summary>
    /// <param name="name">A URI, a <c>$id</c>, or a file's name with or without its extension. A <c>#/pointer</c> may follow.</param>
    /// <exception cref="SchemaException">There is no such schema, or it is broken, or cannot be enforced.</exception>
    public SchemaValidator GetValidator(string name)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        SchemaValue source = _registry.Find(name) ?? FindFile(name) ?? throw new SchemaException(
            $"There is no schema '{name}'. " + (_registry.Documents.Count == 0
                ? "The set is empty."
                : $"The set has {string.Join(", ", _registry.Documents.Select(document => Path.GetFileName(document.Name)))}."));
        return new SchemaValidator(SchemaCompiler.Compile(_registry, source));
    }

    private SchemaValue? FindFile(string name)
    {
        string file = name.Split('#')[0];
        bool IsNamed(SchemaDocument document) =>
            Path.GetFileName(document.Name) == file || Path.GetFileNameWithoutExtension(document.Name) == file;

        return _registry.Documents.Where(IsNamed).ToList() switch
        {
            [] => null,
            [var document] => _registry.Find(document.Address + name[file.Length..]),
            var several =>
                throw new SchemaException($"'{file}' could be {string.Join(" or ", several.Select(document => document.Name))}."),
        };
    }
}
