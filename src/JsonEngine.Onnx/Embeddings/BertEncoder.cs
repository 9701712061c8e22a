using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.ML.Tokenizers;

namespace JsonEngine.Onnx;

/// <summary>
/// Turns text into the token ids that BERT models were trained on. The library cuts words into pieces, but the words are found here:
/// its BertTokenizer joins words across line breaks and drops symbols such as + and =, which changes what a prompt means.
/// </summary>
internal sealed class BertEncoder
{
    private readonly TokenizerSettings _settings;
    private readonly WordPieceTokenizer _pieces;
    private readonly Dictionary<string, int> _addedWords = [];
    private readonly Regex? _addedWord;

    public BertEncoder(TokenizerSettings settings)
    {
        _settings = settings;
        _pieces = WordPieceTokenizer.Create(
            new MemoryStream(Encoding.UTF8.GetBytes(string.Join('\n', settings.Tokens))),
            new WordPieceOptions { UnknownToken = settings.Unknown, MaxInputCharsPerWord = settings.LongestWord });
        foreach (var (word, id) in settings.AddedWords)
        {
            _addedWords[Normalize(word)] = id;
        }

        var longestFirst = _addedWords.Keys.Where(word => word.Length > 0).OrderByDescending(word => word.Length);
        _addedWord = longestFirst.Any() ? new Regex($"({string.Join('|', longestFirst.Select(Regex.Escape))})") : null;
    }

    public int[] Encode(string text, int maxTokens) => [_settings.Start, .. Ids(text).Take(maxTokens - 2), _settings.End];

    private static bool IsIgnored(Rune rune) => rune == Rune.ReplacementChar || Rune.GetUnicodeCategory(rune)
        is UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.PrivateUse or UnicodeCategory.OtherNotAssigned;

    private static bool IsIdeograph(Rune rune) => rune.Value is (>= 0x3400 and <= 0x4DBF) or (>= 0x4E00 and <= 0x9FFF)
        or (>= 0xF900 and <= 0xFAFF) or (>= 0x20000 and <= 0x2CEAF) or (>= 0x2F800 and <= 0x2FA1F);

    private bool StandsAlone(Rune rune) =>
        rune.IsAscii ? !Rune.IsLetterOrDigit(rune) : Rune.IsPunctuation(rune) || (_settings.SplitsIdeographs && IsIdeograph(rune));

    // Without added words, no more of a long text is looked at than is needed.
    private IEnumerable<int> Ids(string text) => _addedWord is null
        ? Pieces(Normalized(text))
        : _addedWord.Split(Normalize(text))
            .SelectMany((part, index) => index % 2 == 1 ? [_addedWords[part]] : Pieces(part.EnumerateRunes()));

    private IEnumerable<int> Pieces(IEnumerable<Rune> text) =>
        Words(text).SelectMany(word => _pieces.EncodeToIds(word, considerPreTokenization: false, considerNormalization: false));

    private string Normalize(string text) => string.Concat(Normalized(text));

    private IEnumerable<Rune> Normalized(string text)
    {
        foreach (var rune in text.EnumerateRunes().Where(rune => rune.Value is '\t' or '\n' or '\r' || !IsIgnored(rune)))
        {
            if (rune.IsAscii)
            {
                yield return _settings.LowersCase ? Rune.ToLowerInvariant(rune) : rune;
                continue;
            }

            // .NET's invariant casing leaves the Turkish İ as it is, and Unicode's makes it an i with a dot above.
            string plain = _settings.StripsAccents ? Accents.Strip(rune) : rune.ToString();
            plain = _settings.LowersCase ? plain.ToLowerInvariant().Replace("İ", "i\u0307", StringComparison.Ordinal) : plain;
            foreach (var part in plain.EnumerateRunes())
            {
                yield return part;
            }
        }
    }

    private IEnumerable<string> Words(IEnumerable<Rune> text)
    {
        var word = new StringBuilder();
        foreach (var rune in text.Append(new Rune(' ')))
        {
            bool isSpace = Rune.IsWhiteSpace(rune);
            if (!isSpace && !StandsAlone(rune))
            {
                word.Append(rune.ToString());
                continue;
            }

            if (word.Length > 0)
            {
                yield return word.ToString();
                word.Clear();
            }

            if (!isSpace)
            {
                yield return rune.ToString();
            }
        }
    }
}
