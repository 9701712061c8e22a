using System.Text.RegularExpressions;

namespace JsonEngine.Privacy;

/// <summary>Keeps attachments out of recorded text.</summary>
internal static partial class InlineData
{
    /// <summary>Replaces each data URI by its media type and size, as in <c>[image/png, 300 bytes]</c>.</summary>
    public static string Strip(string text)
    {
        if (text.Contains(";base64,", StringComparison.OrdinalIgnoreCase))
        {
            return DataUri().Replace(text, uri => Describe(uri.Groups["type"].Value, SizeOf(uri.Groups["data"].ValueSpan)));
        }

        // Without base64 there is no telling where one ends, unless it is the whole text.
        return PlainDataUri().Match(text) is { Success: true } head ? Describe(head.Groups["type"].Value, text.Length - head.Length) : text;
    }

    public static string Describe(string? mediaType, long bytes) =>
        FormattableString.Invariant($"[{(string.IsNullOrEmpty(mediaType) ? "data" : mediaType)}, {bytes} bytes]");

    /// <summary>The bytes that base64 text stands for.</summary>
    public static long SizeOf(ReadOnlySpan<char> base64) => base64.TrimEnd('=').Length * 3L / 4;

    // Within JSON text, a slash or a plus may be escaped.
    [GeneratedRegex(
        @"data:(?<type>[\w.+\\/-]{0,100})(?:;[\w.-]{1,40}=[^;,\s]{1,100}){0,4};base64,(?<data>(?>[A-Za-z0-9+/_-]+|\\/|\\u002B|%2[BF])*=*)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DataUri();

    [GeneratedRegex(@"^data:(?<type>[a-z]{1,20}/[\w.+-]{1,80})(?:;[\w.=-]{1,60}){0,4},")]
    private static partial Regex PlainDataUri();
}
