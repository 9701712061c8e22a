using static JsonEngine.Validation.AsciiSyntax;

namespace JsonEngine.Validation;

/// <summary>URIs (RFC 3986), UUIDs (RFC 9562) and JSON pointers (RFC 6901).</summary>
internal static class IdentifierFormats
{
    public static bool IsUri(ReadOnlySpan<byte> text) =>
        text.IndexOf((byte)':') is > 0 and int colon && IsScheme(text[..colon]) && IsAfterScheme(text[(colon + 1)..]);

    public static bool IsUriReference(ReadOnlySpan<byte> text) =>
        text.IndexOfAny(":/?#"u8) is >= 0 and int first && text[first] == ':' ? IsUri(text) : IsAfterScheme(text);

    public static bool IsUuid(ReadOnlySpan<byte> text) =>
        text.Length == 36 && text[8] == '-' && text[13] == '-' && text[18] == '-' && text[23] == '-'
        && CountParts(text, '-', part => All(part, Utf8Text.IsHexDigit)) == 5;

    public static bool IsJsonPointer(ReadOnlySpan<byte> text) =>
        text is [] or [(byte)'/', ..] && EachEscape(text, '~', rest => rest is [(byte)'0' or (byte)'1', ..]);

    private static bool IsScheme(ReadOnlySpan<byte> text) => Utf8Text.IsLetter(text[0]) && IsAlphanumericOr(text, "+-."u8);

    private static bool IsAfterScheme(ReadOnlySpan<byte> text)
    {
        if (!EachEscape(text, '%', rest => rest.Length >= 2 && All(rest[..2], Utf8Text.IsHexDigit)))
        {
            return false;
        }

        if (text.StartsWith("//"u8))
        {
            int end = text[2..].IndexOfAny("/?#"u8) is >= 0 and int length ? length + 2 : text.Length;
            if (!IsAuthority(text[2..end]))
            {
                return false;
            }

            text = text[end..];
        }

        return CountParts(text, '#', IsPathOrQuery) is 1 or 2;
    }

    private static bool IsPathOrQuery(ReadOnlySpan<byte> text) => IsAlphanumericOr(text, "/-._~%!$&'()*+,;=:@?"u8);

    private static bool IsName(ReadOnlySpan<byte> text) => IsAlphanumericOr(text, ".-_~%!$&'()*+,;=:"u8);

    private static bool IsAuthority(ReadOnlySpan<byte> text)
    {
        int at = text.IndexOf((byte)'@');
        ReadOnlySpan<byte> host = text[(at + 1)..];
        int colon = host.LastIndexOf((byte)':');
        if (colon >= 0 && All(host[(colon + 1)..], Utf8Text.IsDigit))
        {
            host = host[..colon];
        }

        return IsName(text[..Math.Max(at, 0)])
            && (host is [(byte)'[', .. var address, (byte)']'] ? HostFormats.IsIPv6(address) : IsName(host) && host.IndexOf((byte)':') < 0);
    }

    private static bool EachEscape(ReadOnlySpan<byte> text, char escape, TextCheck startsWell)
    {
        while (text.IndexOf((byte)escape) is >= 0 and int position)
        {
            text = text[(position + 1)..];
            if (!startsWell(text))
            {
                return false;
            }
        }

        return true;
    }
}
