namespace JsonEngine.Columns;

internal static class EnumNames
{
    /// <summary>The value of the enum member that a text stands for. Loading lets in no other text.</summary>
    public static int IndexOf(IReadOnlyList<string> names, string text)
    {
        for (int index = 0; index < names.Count; index++)
        {
            if (names[index] == text)
            {
                return index;
            }
        }

        throw new JsonEngineException($"'{text}' is not one of the column's values: {string.Join(", ", names)}.");
    }
}
