using System.Text.RegularExpressions;

namespace JsonEngine.Privacy;

/// <summary>Keeps attachments out of recorded text.</summary>
internal static partial class InlineData
{
    /// <summary>Replaces each base64 data URI by its media type and size, as in <c>[image/png, 300 bytes]</c>.</summary>
    public static string Strip(string text) => !text.Contains(";base64,", StringComparison.OrdinalIgnoreCase)
        ? text
        : DataUri().Replace(text, uri => Describe(uri.Groups["type"].Value, SizeOf(uri.Groups["data"].ValueSpan)));

    public static string Describe(string? mediaType, long bytes) =>
        FormattableString.Invariant($"[{(string.IsNullOrEmpty(mediaType) ? "data" : mediaType)}, {bytes} bytes]");

    /// <summary>The bytes that base64 text stands for.</summary>
    public static long SizeOf(ReadOnlySpan<char> base64) => base64.TrimEnd('=').Length * 3L / 4;

    // Within JSON text, a slash or a plus may be escaped.
    [GeneratedRegex(
        @"data:(?<type>[\w.+\\/-]{0,100})(?:;[\w.-]{1,40}=[^;,\s]{1,100}){0,4};base64,(?<data>(?>[A-Za-z0-9+/_-]+|\\/|\\u002B|%2[BF])*=*)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DataUri();
}
