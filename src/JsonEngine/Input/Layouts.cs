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
    public static Layout Detect(PeekStream text, string name, bool isPipe, bool skipsPrefix = false)
    {
        while (text.PeekMore() && !(isPipe && StartsWithWholeLine(text.Head, skipsPrefix)))
        {
        }

        var head = text.Head;
        var content = (head.StartsWith(LineText.Mark) ? head[LineText.Mark.Length..] : head).TrimStart(" \t\r\n"u8);
        if (content is [(byte)'[', .. var inside] && inside.TrimStart(" \t\r\n"u8) is [] or [(byte)'{' or (byte)']', ..])
        {
            return Layout.Free;
        }

        if (IsOneEndlessLine(content))
        {
            return Layout.Free;
        }

        int objects = 0, wholeObjects = 0, spreadObjects = 0, prefixed = 0;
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
            else if (line is not [(byte)' ' or (byte)'\t', ..] && LineText.HasPrefix(record))
            {
                prefixed++;
            }
        }

        bool isBinary = NameBinaryFormat(head) is not null;
        if (skipsPrefix && !isBinary && (objects == 0 || prefixed > spreadObjects))
        {
            return Layout.Lines;
        }

        if ((objects == 0 && !content.IsEmpty && !IsJson(LineText.TakeLine(ref content))) || isBinary)
        {
            throw new InputException(name, prefixed > 0 && !isBinary
                ? $"{name} is not JSON: its lines have text before their objects. {LineText.PrefixAdvice}"
                : $"{name} is not JSON: {Describe(head)}. JSON Lines, a JSON array or a run of JSON objects is needed.");
        }

        // Lines are the safer reading of a file in which a few of them broke, as no damage then reaches past a line.
        return spreadObjects * 8 > wholeObjects || content is [(byte)'[', ..] && objects > wholeObjects ? Layout.Free : Layout.Lines;
    }

    private static bool StartsWithWholeLine(ReadOnlySpan<byte> head, bool skipsPrefix) =>
        LineText.IndexOfBreak(head) >= 0 && LineText.Trim(LineText.TakeLine(ref head)) is var first
            && (first is [(byte)'{', ..] ? !LineText.IsUnfinished(first) : skipsPrefix && LineText.HasPrefix(first));

    // Objects with nothing between them, as streaming services deliver them, would soon pass the limit of a line.
    private static bool IsOneEndlessLine(ReadOnlySpan<byte> content) =>
        LineText.IndexOfBreak(content) < 0 && !LineText.TakeRecord(ref content).IsEmpty && !content.IsEmpty;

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
