namespace JsonEngine.Validation;

/// <summary>A line and a column, both from 1, as an editor shows them.</summary>
internal readonly record struct TextPosition(int Line, int Column)
{
    public static TextPosition Of(ReadOnlySpan<byte> utf8, int offset)
    {
        int line = 1;
        int column = 1;
        for (int i = 0; i < offset; i++)
        {
            if (utf8[i] == '\n' || (utf8[i] == '\r' && !utf8[(i + 1)..].StartsWith("\n"u8)))
            {
                line++;
                column = 1;
            }
            else if (Utf8Text.StartsCharacter(utf8[i]))
            {
                column++;
            }
        }

        return new TextPosition(line, column);
    }
}
