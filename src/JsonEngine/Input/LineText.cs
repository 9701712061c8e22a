namespace JsonEngine.Input;

/// <summary>The rules for lines. LF, CRLF and CR each end one.</summary>
internal static class LineText
{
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

    /// <summary>Whether the text starts an object and ends before that object does.</summary>
    public static bool IsUnfinished(ReadOnlySpan<byte> record)
    {
        int depth = 0;
        bool inString = false;
        for (int index = 0; index < record.Length && record[0] == '{'; index++)
        {
            byte next = record[index];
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
                return false;
            }
        }

        return depth > 0;
    }
}
