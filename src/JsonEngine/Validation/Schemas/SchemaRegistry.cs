namespace JsonEngine.Validation;

/// <summary>The documents that references may lead to.</summary>
/// <param name="loadNeighbour">Given a document and an address that it refers to, reads that file if it is on the same disk.</param>
internal sealed class SchemaRegistry(Func<SchemaDocument, string, SchemaDocument?>? loadNeighbour = null)
{
    private readonly List<SchemaDocument> _documents = [];

    public IReadOnlyList<SchemaDocument> Documents => _documents;

    /// <summary>Adds a document, in place of any with the same address.</summary>
    public SchemaDocument Add(SchemaDocument document)
    {
        _documents.RemoveAll(other => other.Address == document.Address);
        _documents.Add(document);
        return document;
    }

    public SchemaDocument Add(string uri, string text) => Add(new SchemaDocument(
        SchemaUris.Resolve(SchemaUris.Root, uri).Address ?? throw new ArgumentException($"'{uri}' is not a valid URI.", nameof(uri)),
        uri,
        System.Text.Encoding.UTF8.GetBytes(text)));

    /// <summary>The schema that a caller names.</summary>
    public SchemaSource? Find(string reference) => Find(SchemaUris.Root, reference, referrer: null);

    /// <summary>The schema that a <c>$ref</c> names.</summary>
    public SchemaSource? Find(SchemaSource referrer, string reference) =>
        Find(referrer.Document.BaseAddressOf(referrer.Value), reference, referrer.Document)
        // A schema whose "$id" is a web address still means the file beside it by "other.json".
        ?? (reference.StartsWith('#') ? null : Find(referrer.Document.Address, reference, referrer.Document));

    private SchemaSource? Find(string baseAddress, string reference, SchemaDocument? referrer)
    {
        (string? address, string fragment) = SchemaUris.Resolve(baseAddress, reference);
        if (address is null || FindDocument(address, referrer) is not { } document)
        {
            return null;
        }

        TapeValue resource = document.FindResource(address)!.Value;
        TapeValue? value = fragment is "" or ['/', ..]
            ? JsonPointers.Find(resource, fragment)
            : document.FindResource($"{document.BaseAddressOf(resource)}#{fragment}");
        return value is { } found ? new SchemaSource(document, found) : null;
    }

    private SchemaDocument? FindDocument(string address, SchemaDocument? referrer)
    {
        if (referrer?.FindResource(address) is not null)
        {
            return referrer;
        }

        return _documents.Find(document => document.FindResource(address) is not null)
            ?? (referrer is not null && loadNeighbour?.Invoke(referrer, address) is { } loaded ? Add(loaded) : null);
    }
}
