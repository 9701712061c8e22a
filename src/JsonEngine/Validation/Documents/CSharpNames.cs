using System.Globalization;
using System.Text;

namespace JsonEngine.Validation;

/// <summary>The C# names that keys get: the generator gives them, and an inferred schema pins those that would collide.</summary>
internal static class CSharpNames
{
    /// <summary><c>latency_ms</c>, <c>latency-ms</c>, <c>latencyMs</c> and <c>LATENCY_MS</c> all give <c>LatencyMs</c>.</summary>
    public static string Pascal(string text, string fallback = "Value")
    {
        bool isShouted = !text.Any(char.IsLower);
        var name = new StringBuilder();
        bool startsWord = true;
        foreach (char character in text)
        {
            if (!char.IsLetterOrDigit(character))
            {
                startsWord = true;
                continue;
            }

            // 4.1 and 41 must not look alike.
            if (startsWord && char.IsDigit(character) && (name.Length == 0 || char.IsDigit(name[name.Length - 1])))
            {
                name.Append('_');
            }

            name.Append(startsWord ? char.ToUpperInvariant(character) : isShouted ? char.ToLowerInvariant(character) : character);
            startsWord = false;
        }

        return name.Length == 0 ? fallback : name.ToString();
    }

    /// <summary>The name itself, then the name with the suffix, then with a rising number.</summary>
    public static IEnumerable<string> Candidates(string name, string? suffix = null)
    {
        yield return name;
        if (suffix is not null)
        {
            yield return name + suffix;
        }

        for (int number = 2; ; number++)
        {
            yield return name + (char.IsDigit(name[name.Length - 1]) ? "_" : "") + number.ToString(CultureInfo.InvariantCulture);
        }
    }
}
