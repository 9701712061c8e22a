using System.Globalization;
using System.Text;
using Microsoft.ML.Tokenizers;

namespace JsonEngine.Onnx;

/// <summary>
/// Turns text into the token ids that BERT models were trained on. The library cuts words into pieces, but the words are found here:
/// its BertTokenizer joins words across line breaks and drops symbols such as + and =, which changes what a prompt means.
/// </summary>
internal sealed class BertEncoder
{
    private readonly WordPieceTokenizer _pieces;
    private readonly bool _isUncased;
    private readonly int _start;
    private readonly int _end;

    public BertEncoder(string vocabularyPath)
    {
        string[] tokens = File.ReadAllLines(vocabularyPath);
        int IdOf(string token) => Array.IndexOf(tokens, token) is >= 0 and var id
            ? id
            : throw new JsonEngineException($"{vocabularyPath} is not a WordPiece vocabulary: it has no line {token}.");

        (_start, _end, _) = (IdOf("[CLS]"), IdOf("[SEP]"), IdOf("[UNK]"));
        _isUncased = !tokens.Contains("A");
        _pieces = WordPieceTokenizer.Create(vocabularyPath);
    }

    public int[] Encode(string text, int maxTokens)
    {
        List<int> ids = [_start];
        foreach (string word in Words(text).TakeWhile(_ => ids.Count < maxTokens))
        {
            ids.AddRange(_pieces.EncodeToIds(word, considerPreTokenization: false, considerNormalization: false));
        }

        return [.. ids.Take(maxTokens - 1), _end];
    }

    private static bool IsIgnored(Rune rune) =>
        rune == Rune.ReplacementChar
        || Rune.GetUnicodeCategory(rune) is UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.OtherNotAssigned;

    private static bool StandsAlone(Rune rune) => rune.IsAscii
        ? !Rune.IsLetterOrDigit(rune)
        : Rune.IsPunctuation(rune) || rune.Value is (>= 0x3400 and <= 0x4DBF) or (>= 0x4E00 and <= 0x9FFF) or (>= 0xF900 and <= 0xFAFF)
            or (>= 0x20000 and <= 0x2FA1F);

    private IEnumerable<string> Words(string text)
    {
        var word = new StringBuilder();
        foreach (var rune in text.EnumerateRunes().Append(new Rune(' ')))
        {
            bool isSpace = Rune.IsWhiteSpace(rune);
            if (!isSpace && IsIgnored(rune))
            {
                continue;
            }

            if (!isSpace && !StandsAlone(rune))
            {
                word.Append(rune.ToString());
                continue;
            }

            if (word.Length > 0)
            {
                yield return _isUncased ? Accents.Fold(word.ToString()) : word.ToString();
                word.Clear();
            }

            if (!isSpace)
            {
                yield return rune.ToString();
            }
        }
    }
}
