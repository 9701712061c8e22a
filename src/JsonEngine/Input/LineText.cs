namespace JsonEngine.Input;

/// <summary>The rules for lines. LF, CRLF and CR each end one.</summary>
internal static class LineText
{
    public const string PrefixAdvice = "To ignore the text before each object, pass --skip-prefix or set ReadOptions.SkipPrefix.";

    /// <summary>The UTF-8 mark. Files that were joined have one at the start of any line.</summary>
    public static ReadOnlySpan<byte> Mark => [0xEF, 0xBB, 0xBF];

    public static int IndexOfBreak(ReadOnlySpan<byte> text) => text.IndexOfAny((byte)'\n', (byte)'\r');

    /// <summary>Removes the first line from the text and returns it without its break.</summary>
    public static ReadOnlySpan<byte> TakeLine(scoped ref ReadOnlySpan<byte> text)
    {
        int length = IndexOfBreak(text);
        var line = length < 0 ? text : text[..length];
        text = length < 0 ? [] : text[(length + (text[length..].StartsWith("\r\n"u8) ? 2 : 1))..];
        return line;
    }

    /// <summary>The line without what is no part of its record: a mark, spaces, and the Ctrl-Z with which DOS tools end a file.</summary>
    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> line)
    {
        line = (line.StartsWith(Mark) ? line[Mark.Length..] : line).Trim(" \t"u8);
        return line is [0x1A] ? [] : line;
    }

    /// <summary>
    /// The line from its object on, without what a container runtime or a logger wrote before it. Only the first brace that opens
    /// a key counts, so that a broken record never passes for one of its own members.
    /// </summary>
    public static ReadOnlySpan<byte> AfterPrefix(ReadOnlySpan<byte> line)
    {
        for (var rest = line; rest.IndexOf((byte)'{') is >= 0 and int brace; rest = rest[(brace + 1)..])
        {
            if (rest[(brace + 1)..].TrimStart(" \t"u8) is [(byte)'"', ..] or [(byte)'}'])
            {
                return rest[brace..];
            }
        }

        return line;
    }

    /// <summary>Whether the line is other text and then a whole object.</summary>
    public static bool HasPrefix(ReadOnlySpan<byte> line) =>
        line is not [(byte)'{' or (byte)'"', ..] && AfterPrefix(line) is [(byte)'{', ..] record && LengthOfObject(record) == record.Length;

    /// <summary>Removes the first record from a trimmed line: all of it, unless another object follows the first.</summary>
    public static ReadOnlySpan<byte> TakeRecord(scoped ref ReadOnlySpan<byte> line)
    {
        var all = line;
        int length = all is [(byte)'{', ..] ? LengthOfObject(all) : -1;
        line = length > 0 && all[length..].TrimStart(" \t"u8) is [(byte)'{', ..] rest ? rest : [];
        return line.IsEmpty ? all : all[..length];
    }

    /// <summary>Whether the text starts an object and ends before that object does.</summary>
    public static bool IsUnfinished(ReadOnlySpan<byte> record) => record is [(byte)'{', ..] && LengthOfObject(record) < 0;

    /// <summary>Valid JSON without the spaces between its tokens.</summary>
    public static ReadOnlySpan<byte> WithoutSpaces(ReadOnlySpan<byte> json)
    {
        byte[] kept = new byte[json.Length];
        int length = 0;
        bool inString = false, isEscaped = false;
        foreach (byte next in json)
        {
            kept[length] = next;
            length += inString || next is not ((byte)' ' or (byte)'\t') ? 1 : 0;
            (inString, isEscaped) = (inString ^ (next == '"' && !isEscaped), next == '\\' && !isEscaped);
        }

        return kept.AsSpan(0, length);
    }

    // Follows only strings and brackets. Negative if the object is never closed.
    private static int LengthOfObject(ReadOnlySpan<byte> text)
    {
        int depth = 0;
        bool inString = false;
        for (int index = 0; index < text.Length; index++)
        {
            byte next = text[index];
            if (next == '"')
            {
                inString = !inString;
            }
            else if (inString)
            {
                index += next == '\\' ? 1 : 0;
            }
            else if (next is (byte)'{' or (byte)'[')
            {
                depth++;
            }
            else if (next is (byte)'}' or (byte)']' && --depth == 0)
            {
                return index + 1;
            }
        }

        return -1;
    }
}
