using System.Text;

namespace JsonEngine.Validation;

/// <summary>The documents that references may lead to, and the rules by which they are read. Nothing is fetched.</summary>
/// <param name="loadNeighbour">Given a document and an address that it refers to, reads that file if it is on the same disk.</param>
internal sealed class SchemaRegistry(Func<SchemaDocument, string, SchemaDocument?>? loadNeighbour = null)
{
    private readonly List<SchemaDocument> _documents = [];
    private readonly Dictionary<SchemaValue, SchemaValue?> _targets = [];
    private readonly DynamicScope _outermost = new();

    public IReadOnlyList<SchemaDocument> Documents => _documents;

    /// <summary>Whether <c>format</c> asserts nothing where a schema does not say otherwise.</summary>
    public bool FormatIsAnnotation { get; set; }

    /// <summary>Adds a document, in place of any with the same address.</summary>
    public SchemaDocument Add(SchemaDocument document)
    {
        if (document.Fault is { } fault)
        {
            throw new SchemaException($"{document.Locate(fault.Offset)}: {SchemaFault.NotJson(fault)}");
        }

        _targets.Clear();
        _documents.RemoveAll(other => other.Address == document.Address);
        _documents.Add(document);
        return document;
    }

    public SchemaDocument Add(string uri, string text) => Add(new SchemaDocument(
        SchemaUris.Resolve(SchemaUris.Root, uri).Address ?? throw new ArgumentException($"'{uri}' is not a valid URI.", nameof(uri)),
        uri,
        Encoding.UTF8.GetBytes(text)));

    /// <summary>The schema that a caller names.</summary>
    public SchemaValue? Find(string reference) => Find(SchemaUris.Root, reference, referrer: null);

    /// <summary>A schema as the place where validation starts.</summary>
    public SchemaPlace Start(SchemaValue schema) => new SchemaPlace(schema, _outermost).At(schema);

    /// <summary>What a URI in a schema names, with no regard to dynamic anchors; null when it leads nowhere.</summary>
    public SchemaValue? TargetOf(SchemaValue reference)
    {
        if (!_targets.TryGetValue(reference, out SchemaValue? target) && reference.AsString is { } uri)
        {
            // A schema whose "$id" is a web address still means the file beside it by "other.json".
            SchemaDocument document = reference.Document;
            _targets[reference] = target = uri is "" or ['#', ..]
                ? Within(reference.Resource, SchemaUris.Resolve(SchemaUris.Root, uri).Fragment)
                : Find(reference.Resource.Address, uri, document)
                    ?? Find(document.Address, uri, document)
                    ?? Find(document.Alias ?? SchemaUris.Root, uri, document)
                    ?? Find(SchemaUris.Root, uri, document);
        }

        return target;
    }

    /// <summary>Where a <c>$ref</c>, <c>$dynamicRef</c> or <c>$recursiveRef</c> leads from a place.</summary>
    public SchemaPlace? Follow(SchemaPlace from, SchemaValue reference)
    {
        if (TargetOf(reference) is not { } target)
        {
            return null;
        }

        string anchor = reference.Key == "$dynamicRef" ? SchemaUris.Resolve(SchemaUris.Root, reference.Text).Fragment : "";
        bool isDynamic = reference.Key == (anchor.Length == 0 ? "$recursiveRef" : "$dynamicRef")
            && target.Resource.DynamicAnchors.TryGetValue(anchor, out SchemaValue? anchored) && anchored == target;
        return from.At(isDynamic ? from.Scope.Find(anchor) ?? target : target);
    }

    /// <summary>A schema's dialect, with what its own meta-schema says if that is here.</summary>
    public Dialect DialectOf(SchemaValue schema)
    {
        Dialect dialect = schema.Dialect;
        return dialect.MetaSchema is not { } uri || TargetOf(uri) is not { } meta || meta["$vocabulary"] is not { } listed
            ? dialect
            : dialect with
            {
                Draft = meta.Dialect.Draft == Draft.V2019 ? Draft.V2019 : Draft.V2020,
                Vocabularies = listed.Children.Aggregate(Vocabularies.Core, (all, entry) => all | Dialect.VocabularyOf(entry.Key)),
            };
    }

    public bool AssertsFormat(SchemaValue schema) => schema.Dialect.AssertsFormat ?? !FormatIsAnnotation;

    /// <summary>The keywords of a schema that can make a value invalid, and that its dialect does not ignore.</summary>
    public IEnumerable<SchemaValue> AssertionsOf(SchemaValue schema)
    {
        Dialect dialect = DialectOf(schema);
        return dialect.ReferenceHidesSiblings && schema["$ref"] is { } reference
            ? [reference]
            : schema.Children.Where(member =>
                Keywords.Find(member.Key) is { IsAssertion: true, Vocabulary: var group } && (dialect.Vocabularies & group) == group);
    }

    private static SchemaValue? Within(SchemaResource resource, string fragment) => fragment is "" or ['/', ..]
        ? resource.Root.Find(fragment)
        : resource.Anchors.TryGetValue(fragment, out SchemaValue? anchored) ? anchored : null;

    private static int SharedLength(string first, string second) => first.Zip(second, (a, b) => a == b).TakeWhile(same => same).Count();

    private SchemaValue? Find(string baseAddress, string reference, SchemaDocument? referrer) =>
        SchemaUris.Resolve(baseAddress, reference) is ({ } address, var fragment) && FindResource(address, referrer) is { } resource
            ? Within(resource, fragment)
            : null;

    // Two versions of a schema often have one "$id". Each is then meant by the files nearest to it.
    private SchemaResource? FindResource(string address, SchemaDocument? referrer) =>
        referrer?.FindResource(address)
        ?? _documents.Select(document => document.FindResource(address)).OfType<SchemaResource>()
            .OrderByDescending(resource => SharedLength(resource.Root.Document.Address, referrer?.Address ?? "")).FirstOrDefault()
        ?? (referrer is not null && loadNeighbour?.Invoke(referrer, address) is { } loaded ? Add(loaded) : MetaSchemas.Find(address))
            ?.FindResource(address);
}
