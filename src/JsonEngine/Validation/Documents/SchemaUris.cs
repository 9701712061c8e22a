namespace JsonEngine.Validation;

/// <summary>Resolves <c>$id</c> and <c>$ref</c>. Addresses are only ever names: nothing is fetched from them.</summary>
internal static class SchemaUris
{
    /// <summary>What a relative name given by the caller is resolved against.</summary>
    public const string Root = "schema://set/";

    public static bool IsRootless(string address) => address.StartsWith(Root, StringComparison.Ordinal);

    /// <summary>The address of a path with forward slashes. Built by hand, because Uri would read '%' or '#' in a name as syntax.</summary>
    public static string OfPath(string prefix, string path) =>
        new Uri(prefix + path.Replace("%", "%25").Replace("#", "%23").Replace("?", "%3F")).AbsoluteUri;

    /// <summary>The absolute address, or null when there is none, and the decoded fragment.</summary>
    public static (string? Address, string Fragment) Resolve(string baseAddress, string reference)
    {
        int hash = reference.IndexOf('#');
        string path = hash < 0 ? reference : reference[..hash];
        string fragment = hash < 0 ? "" : Uri.UnescapeDataString(reference[(hash + 1)..]);
        string? address = path.Length == 0 ? baseAddress : Uri.TryCreate(new Uri(baseAddress), path, out Uri? uri) ? uri.AbsoluteUri : null;
        return (address, fragment);
    }
}
