namespace JsonEngine.Generators.Model;

/// <summary>All that is generated for a project.</summary>
internal sealed record ProjectModel(EquatableArray<FileModel> Files, CatalogModel Catalog, EquatableArray<Problem> Problems);

/// <summary>What is generated for one schema file.</summary>
/// <param name="Namespace">The namespace of its types.</param>
/// <param name="Name">The name of its root type, from which its store's and its context's follow.</param>
/// <param name="Event">Null when the file only holds definitions for others.</param>
/// <param name="Types">The types that the file defines.</param>
/// <param name="Views">The views of those of its types that appear in a store.</param>
internal sealed record FileModel(
    string Namespace, string Name, EventModel? Event, EquatableArray<TypeModel> Types, EquatableArray<ViewModel> Views)
{
    public bool HasContext => Types.Any(type => type is not (EnumModel or { IsReferenced: true }));
}

/// <summary>The root of a schema.</summary>
/// <param name="Type">Its record or union.</param>
/// <param name="SchemaName">The file's name without its extension.</param>
/// <param name="SchemaText">The schema, standing alone.</param>
internal sealed record EventModel(TypeModel Type, string SchemaName, string SchemaText);

/// <summary>The qualified names of a project's events and serializer contexts, and the types that other projects may reuse.</summary>
internal sealed record CatalogModel(
    string Namespace, EquatableArray<string> Events, EquatableArray<string> Contexts, EquatableArray<SharedType> Shared);

/// <summary>A generated type, under a hash of the schema that it was generated from.</summary>
internal sealed record SharedType(string Key, string Namespace, string Name);
