using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;

namespace JsonEngine.Validation;

/// <summary>
/// A schema's <c>pattern</c>, matched in time linear in the text. One that needs backtracking, for a lookaround or a
/// backreference, gets a time limit instead.
/// </summary>
internal sealed class SchemaPattern
{
    private readonly string _source;
    private readonly Regex _regex;

    /// <summary>Reads an ECMA-262 regular expression.</summary>
    /// <exception cref="ArgumentException">The pattern is not valid.</exception>
    public SchemaPattern(string pattern)
    {
        _source = pattern;
        _regex = Compile(EcmaRegex.ToDotNet(pattern));
    }

    /// <summary>The pattern as the schema has it.</summary>
    public override string ToString() => _source;

    /// <summary>Whether the pattern occurs in the text; null when the time limit ran out.</summary>
    public bool? TryMatch(ReadOnlySpan<byte> utf8)
    {
        char[] text = ArrayPool<char>.Shared.Rent(utf8.Length);
        bool? matches = TryMatch(text.AsSpan(0, Encoding.UTF8.GetChars(utf8, text)));
        ArrayPool<char>.Shared.Return(text);
        return matches;
    }

    private static Regex Compile(string pattern)
    {
        Regex Backtracking() => new(pattern, RegexOptions.CultureInvariant, TimeSpan.FromSeconds(1));
#if NET
        try
        {
            return new Regex(pattern, RegexOptions.CultureInvariant | RegexOptions.NonBacktracking, Regex.InfiniteMatchTimeout);
        }
        catch (NotSupportedException)
        {
            return Backtracking();
        }
#else
        return Backtracking();
#endif
    }

    private bool? TryMatch(ReadOnlySpan<char> text)
    {
        try
        {
            return _regex.IsMatch(text);
        }
        catch (RegexMatchTimeoutException)
        {
            return null;
        }
    }
}
