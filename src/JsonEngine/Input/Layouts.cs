using System.Text.Json;

namespace JsonEngine.Input;

internal enum Layout
{
    /// <summary>One record a line.</summary>
    Lines,

    /// <summary>Records in a JSON array, or spread over several lines each.</summary>
    Free,
}

/// <summary>Tells from its first lines how a text lays out its records, or refuses it as something other than JSON.</summary>
internal static class Layouts
{
    public const int SampleBytes = 64 << 10;

    /// <summary>A pipe is not waited for once its first line is a whole record, so that live input flows at once.</summary>
    public static Layout Detect(PeekStream text, string name, bool isPipe)
    {
        while (text.PeekMore() && !(isPipe && StartsWithWholeLine(text.Head)))
        {
        }

        var head = text.Head;
        var content = (head.StartsWith(LineText.Mark) ? head[LineText.Mark.Length..] : head).TrimStart(" \t\r\n"u8);
        if (content is [(byte)'[', .. var inside] && inside.TrimStart(" \t\r\n"u8) is [] or [(byte)'{' or (byte)']', ..])
        {
            return Layout.Free;
        }

        int objects = 0, wholeObjects = 0, spreadObjects = 0;
        for (var rest = content; !rest.IsEmpty;)
        {
            var line = LineText.TakeLine(ref rest);
            var record = LineText.Trim(line);
            if (record.StartsWith((byte)'{'))
            {
                objects++;
                wholeObjects += line[0] == '{' && record[^1] == '}' ? 1 : 0;
                spreadObjects += ContinuesInto(rest) && LineText.IsUnfinished(record) ? 1 : 0;
            }
        }

        if ((objects == 0 && !content.IsEmpty && !IsJson(LineText.TakeLine(ref content))) || NameBinaryFormat(head) is not null)
        {
            throw new InputException(
                name, $"{name} is not JSON: {Describe(head)}. JSON Lines, a JSON array or a run of JSON objects is needed.");
        }

        // Lines are the safer reading of a file in which a few of them broke, as no damage then reaches past a line.
        return spreadObjects * 8 > wholeObjects || content is [(byte)'[', ..] && objects > wholeObjects ? Layout.Free : Layout.Lines;
    }

    private static bool StartsWithWholeLine(ReadOnlySpan<byte> head) =>
        LineText.IndexOfBreak(head) >= 0
            && LineText.Trim(LineText.TakeLine(ref head)) is [(byte)'{', ..] first && !LineText.IsUnfinished(first);

    private static bool ContinuesInto(ReadOnlySpan<byte> rest) =>
        rest.TrimStart("\r\n"u8) is [(byte)' ' or (byte)'\t' or (byte)'"' or (byte)',' or (byte)'}', ..];

    private static bool IsJson(ReadOnlySpan<byte> line)
    {
        try
        {
            var reader =
                new Utf8JsonReader([.. line, (byte)' '], isFinalBlock: false, new JsonReaderState(new() { MaxDepth = SampleBytes }));
            while (reader.Read())
            {
            }

            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private static string Describe(ReadOnlySpan<byte> head)
    {
        if (NameBinaryFormat(head) is { } format)
        {
            return $"it is {format}";
        }

        if (head.Contains((byte)0))
        {
            return "it holds binary data";
        }

        head = head.TrimStart(" \t\r\n"u8);
        var first = LineText.Trim(LineText.TakeLine(ref head));
        return first.StartsWith((byte)'<') ? "it looks like XML or HTML"
            : first.ContainsAny(",;\t"u8) ? $"it looks like CSV, starting with '{Excerpt.Of(first)}'"
            : $"it starts with '{Excerpt.Of(first)}'";
    }

    private static string? NameBinaryFormat(ReadOnlySpan<byte> head) =>
        head.StartsWith("PAR1"u8) ? "a Parquet file"
        : head.StartsWith("ARROW1"u8) ? "an Arrow file"
        : head.StartsWith("PK\x03\x04"u8) ? "a zip archive or a spreadsheet"
        : head.StartsWith("SQLite format"u8) ? "an SQLite database"
        : head.StartsWith("BZh"u8) ? "compressed with bzip2, where only gzip and zstd are read"
        : head is [0xFD, .. var xz] && xz.StartsWith("7zXZ"u8) ? "compressed with xz, where only gzip and zstd are read"
        : head.Length > 263 && head[257..].StartsWith("ustar"u8) && head[..100].Contains((byte)0) ? "a tar archive"
        : null;
}
