namespace JsonEngine.Validation;

/// <summary>Writes compact JSON that is also safe on one line of C#.</summary>
internal static class JsonPrinter
{
    public static string Print(SchemaValue value) => Print(value, Print);

    /// <summary>Prints a value, leaving its children to <paramref name="printChild"/>.</summary>
    public static string Print(SchemaValue value, Func<SchemaValue, string> printChild) => value.Kind switch
    {
        JsonKinds.String => Quote(value.Text),
        JsonKinds.Array => $"[{string.Join(",", value.Children.Select(printChild))}]",
        JsonKinds.Object => Object(value.Children.Select(member => (member.Key, printChild(member)))),
        _ => value.Text,
    };

    public static string Object(IEnumerable<(string Key, string Json)> members) =>
        $"{{{string.Join(",", members.Select(member => $"{Quote(member.Key)}:{member.Json}"))}}}";

    public static string Quote(string text) => $"\"{string.Concat(text.Select(Escape))}\"";

    private static string Escape(char character) => character switch
    {
        '"' or '\\' => $"\\{character}",
        '\n' => "\\n",
        < ' ' or '\u0085' or '\u2028' or '\u2029' => $"\\u{(int)character:x4}",
        _ => character.ToString(),
    };
}
