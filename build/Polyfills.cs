using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace JsonEngine.Validation;

/// <summary>What the validator's source uses that .NET Standard 2.0 lacks.</summary>
internal static class Polyfills
{
    extension(double)
    {
        public static bool TryParse(ReadOnlySpan<byte> utf8, NumberStyles styles, IFormatProvider provider, out double value) =>
            double.TryParse(Encoding.UTF8.GetString(utf8), styles, provider, out value);
    }

    public static string GetString(this Encoding encoding, ReadOnlySpan<byte> bytes) => encoding.GetString(bytes.ToArray());

    public static int GetChars(this Encoding encoding, ReadOnlySpan<byte> bytes, char[] chars) =>
        encoding.GetChars(bytes.ToArray(), 0, bytes.Length, chars, 0);

    public static bool IsMatch(this Regex regex, ReadOnlySpan<char> text) => regex.IsMatch(text.ToString());

    public static bool StartsWith(this string text, char first) => text.Length > 0 && text[0] == first;

    public static void TryAdd<TKey, TValue>(this Dictionary<TKey, TValue> dictionary, TKey key, TValue value)
    {
        if (!dictionary.ContainsKey(key))
        {
            dictionary.Add(key, value);
        }
    }
}
