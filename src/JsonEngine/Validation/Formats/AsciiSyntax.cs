namespace JsonEngine.Validation;

/// <summary>The pieces that the grammars of addresses are made of.</summary>
internal static class AsciiSyntax
{
    public static bool All(ReadOnlySpan<byte> text, Func<byte, bool> isAllowed)
    {
        foreach (byte character in text)
        {
            if (!isAllowed(character))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether every byte is a letter, a digit or one of <paramref name="symbols"/>.</summary>
    public static bool IsAlphanumericOr(ReadOnlySpan<byte> text, ReadOnlySpan<byte> symbols)
    {
        foreach (byte character in text)
        {
            if (!Utf8Text.IsLetter(character) && !Utf8Text.IsDigit(character) && symbols.IndexOf(character) < 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The number of parts between separators, or -1 when one of them is not valid.</summary>
    public static int CountParts(ReadOnlySpan<byte> text, char separator, TextCheck isValid)
    {
        for (int count = 1; ; count++)
        {
            int end = text.IndexOf((byte)separator);
            if (!isValid(end < 0 ? text : text[..end]))
            {
                return -1;
            }

            if (end < 0)
            {
                return count;
            }

            text = text[(end + 1)..];
        }
    }
}
