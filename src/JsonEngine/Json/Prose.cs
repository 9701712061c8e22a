namespace JsonEngine.Json;

internal static class Prose
{
    /// <summary>The first items, separated by commas, with an ellipsis when there are more.</summary>
    public static string List<T>(IReadOnlyCollection<T> items, int most) =>
        string.Join(", ", items.Take(most)) + (items.Count > most ? ", ..." : "");
}
