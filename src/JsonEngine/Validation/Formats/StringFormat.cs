namespace JsonEngine.Validation;

internal delegate bool TextCheck(ReadOnlySpan<byte> text);

/// <summary>A value of <c>format</c> that is enforced. Any other is an annotation, as the specification allows.</summary>
internal sealed record StringFormat(string Name, string Description, TextCheck Accepts)
{
    /// <summary>The one format that applies to numbers.</summary>
    public const string UnixTime = "unix-time";

    private static readonly Dictionary<string, StringFormat> Known = new StringFormat[]
    {
        new("date-time", "a date and time with an offset, such as 2026-01-31T09:30:00Z", TimeFormats.IsDateTime),
        new("date", "a date such as 2026-01-31", TimeFormats.IsDate),
        new("time", "a time with an offset, such as 09:30:00Z", TimeFormats.IsTime),
        new("email", "an email address", HostFormats.IsEmail),
        new("hostname", "a host name", HostFormats.IsHostName),
        new("ipv4", "an IPv4 address", HostFormats.IsIPv4),
        new("ipv6", "an IPv6 address", HostFormats.IsIPv6),
        new("uri", "an absolute URI", IdentifierFormats.IsUri),
        new("uri-reference", "a URI or a relative reference", IdentifierFormats.IsUriReference),
        new("uuid", "a UUID", IdentifierFormats.IsUuid),
        new("json-pointer", "a JSON pointer", IdentifierFormats.IsJsonPointer),
    }.ToDictionary(format => format.Name);

    public static StringFormat? Find(string name) => Known.TryGetValue(name, out StringFormat? format) ? format : null;

    public static string Describe(string name) =>
        name == UnixTime ? "a unix time in whole seconds, up to the year 9999" : Find(name)?.Description ?? $"a valid {name}";
}
