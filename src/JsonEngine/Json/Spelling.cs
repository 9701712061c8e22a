namespace JsonEngine.Json;

internal static class Spelling
{
    /// <summary>The known name that a misspelt one most likely means, or null when none is close.</summary>
    public static string? Nearest(string name, IEnumerable<string> known)
    {
        int allowed = Math.Clamp(name.Length / 3, 1, 3);
        return known
            .Select(other => (Name: other, Distance: Distance(name.ToUpperInvariant(), other.ToUpperInvariant())))
            .Where(candidate =>
                candidate.Distance <= allowed || (name.Length >= 3 && candidate.Name.Contains(name, StringComparison.OrdinalIgnoreCase)))
            .OrderBy(candidate => candidate.Distance)
            .Select(candidate => candidate.Name)
            .FirstOrDefault();
    }

    // The edits between two words, where swapping neighbours counts as one.
    private static int Distance(string left, string right)
    {
        int[] twoBack = new int[right.Length + 1], previous = [.. Enumerable.Range(0, right.Length + 1)], current =
            new int[right.Length + 1];
        for (int i = 1; i <= left.Length; i++)
        {
            current[0] = i;
            for (int j = 1; j <= right.Length; j++)
            {
                current[j] = Math.Min(Math.Min(previous[j], current[j - 1]) + 1, previous[j - 1] + (left[i - 1] == right[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1])
                {
                    current[j] = Math.Min(current[j], twoBack[j - 2] + 1);
                }
            }

            (twoBack, previous, current) = (previous, current, twoBack);
        }

        return previous[right.Length];
    }
}
