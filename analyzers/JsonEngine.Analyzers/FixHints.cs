namespace JsonEngine.Analyzers;

/// <summary>The properties through which a diagnostic tells its code fix what the analyzer already worked out.</summary>
internal static class FixHints
{
    /// <summary>C# expressions that could stand in place of the reported one, one a line.</summary>
    public const string Replacements = nameof(Replacements);

    /// <summary>The fully qualified name of a payload type.</summary>
    public const string PayloadType = nameof(PayloadType);

    /// <summary>The metadata name of a serializer context in the same project.</summary>
    public const string SerializerContext = nameof(SerializerContext);

    public static ImmutableDictionary<string, string?> Replace(params IEnumerable<string> expressions) =>
        ImmutableDictionary<string, string?>.Empty.Add(Replacements, string.Join("\n", expressions));

    public static string[] ReplacementsOf(Diagnostic diagnostic) =>
        diagnostic.Properties.GetValueOrDefault(Replacements)?.Split(['\n'], StringSplitOptions.RemoveEmptyEntries) ?? [];
}
