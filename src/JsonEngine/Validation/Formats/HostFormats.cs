using static JsonEngine.Validation.AsciiSyntax;

namespace JsonEngine.Validation;

/// <summary>Host names (RFC 1123), IP addresses (RFC 3986) and mailboxes (RFC 5321).</summary>
internal static class HostFormats
{
    public static bool IsHostName(ReadOnlySpan<byte> text) => text.Length <= 253 && CountParts(text, '.', IsLabel) > 0;

    public static bool IsIPv4(ReadOnlySpan<byte> text) => CountParts(text, '.', IsOctet) == 4;

    public static bool IsIPv6(ReadOnlySpan<byte> text)
    {
        int gap = text.IndexOf("::"u8);
        if (gap < 0)
        {
            return CountLastGroups(text) == 8;
        }

        int before = gap == 0 ? 0 : CountParts(text[..gap], ':', IsGroup);
        int after = gap + 2 == text.Length ? 0 : CountLastGroups(text[(gap + 2)..]);
        return before >= 0 && after >= 0 && before + after < 8;
    }

    public static bool IsEmail(ReadOnlySpan<byte> text)
    {
        int at = text.LastIndexOf((byte)'@');
        if (at < 0 || !(CountParts(text[..at], '.', IsAtom) > 0 || IsQuotedString(text[..at])))
        {
            return false;
        }

        return text[(at + 1)..] is [(byte)'[', .. var address, (byte)']']
            ? IsIPv4(address) || (address.StartsWith("IPv6:"u8) && IsIPv6(address[5..]))
            : IsHostName(text[(at + 1)..]);
    }

    // An IPv4 address may stand for the last two groups.
    private static int CountLastGroups(ReadOnlySpan<byte> text)
    {
        int colon = text.LastIndexOf((byte)':');
        if (!IsIPv4(text[(colon + 1)..]))
        {
            return CountParts(text, ':', IsGroup);
        }

        int groups = colon < 0 ? 0 : CountParts(text[..colon], ':', IsGroup);
        return groups < 0 ? -1 : groups + 2;
    }

    private static bool IsGroup(ReadOnlySpan<byte> text) => text.Length is >= 1 and <= 4 && All(text, Utf8Text.IsHexDigit);

    private static bool IsOctet(ReadOnlySpan<byte> text) => All(text, Utf8Text.IsDigit) && text.Length switch
    {
        1 => true,
        2 => text[0] != '0',
        3 => text[0] != '0' && text.SequenceCompareTo("255"u8) <= 0,
        _ => false,
    };

    private static bool IsLabel(ReadOnlySpan<byte> text) =>
        text.Length is >= 1 and <= 63 && text[0] != '-' && text[^1] != '-' && IsAlphanumericOr(text, "-"u8);

    private static bool IsAtom(ReadOnlySpan<byte> text) => !text.IsEmpty && IsAlphanumericOr(text, "!#$%&'*+-/=?^_`{|}~"u8);

    private static bool IsQuotedString(ReadOnlySpan<byte> text)
    {
        if (text is not [(byte)'"', .. var content, (byte)'"'] || !All(content, character => character is >= 0x20 and < 0x7F))
        {
            return false;
        }

        int position = 0;
        while (position < content.Length && content[position] != '"')
        {
            position += content[position] == '\\' ? 2 : 1;
        }

        return position == content.Length;
    }
}
