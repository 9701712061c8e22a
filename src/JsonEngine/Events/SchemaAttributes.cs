using System.ComponentModel;

namespace JsonEngine.CompilerServices;

/// <summary>Carries a generated property's constraints to the analyzers, also across assemblies.</summary>
/// <param name="name">The JSON key.</param>
/// <param name="constraints">The keywords that constrain the value, as a schema with no references.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Property)]
public sealed class SchemaPropertyAttribute(string name, string constraints = "{}") : Attribute
{
    /// <summary>The JSON key.</summary>
    public string Name { get; } = name;

    /// <summary>The keywords that constrain the value, as a schema with no references.</summary>
    public string Constraints { get; } = constraints;
}

/// <summary>Marks a generated record, and carries the constraints that span its properties to the analyzers.</summary>
/// <param name="constraints">Such keywords as <c>if</c> and <c>x-references</c>, as a schema.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class SchemaObjectAttribute(string constraints = "{}") : Attribute
{
    /// <summary>Such keywords as <c>if</c> and <c>x-references</c>, as a schema.</summary>
    public string Constraints { get; } = constraints;
}

/// <summary>Carries an event's whole schema to the analyzers, which check JSON literals against it.</summary>
/// <param name="name">The schema's name.</param>
/// <param name="text">The schema, standing alone.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Property)]
public sealed class SchemaTextAttribute(string name, string text) : Attribute
{
    /// <summary>The schema's name.</summary>
    public string Name { get; } = name;

    /// <summary>The schema, standing alone.</summary>
    public string Text { get; } = text;
}

/// <summary>Tells the generator of a project that references this assembly that a definition already has a type.</summary>
/// <param name="key">A hash of the definition.</param>
/// <param name="namespace">The type's namespace.</param>
/// <param name="name">The type's name.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
public sealed class GeneratedTypeAttribute(string key, string @namespace, string name) : Attribute
{
    /// <summary>A hash of the definition.</summary>
    public string Key { get; } = key;

    /// <summary>The type's namespace.</summary>
    public string Namespace { get; } = @namespace;

    /// <summary>The type's name.</summary>
    public string Name { get; } = name;
}
