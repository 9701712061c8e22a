using Microsoft.CodeAnalysis;

namespace JsonEngine.Lambdas;

/// <summary>What methods do whose source is not at hand.</summary>
internal static class KnownMethods
{
    private static readonly HashSet<string> PureTypes =
    [
        "Array", "BitConverter", "Calendar", "Capture", "CompareInfo", "Convert", "CultureInfo", "DateOnly", "DateTime", "DateTimeOffset",
        "Encoding", "Enumerable", "Group", "Guid", "IComparable", "IEquatable", "IFormattable", "Index", "ISOWeek", "JsonElement",
        "JsonSerializer", "KeyValuePair", "Match", "Math", "MathF", "MemoryExtensions", "Nullable", "Path", "Range", "ReadOnlySpan",
        "Regex",
        "StringComparer", "TextInfo", "TimeOnly", "TimeSpan", "TimeZoneInfo", "Tuple", "Uri", "ValueTuple", "Version",
    ];

    private static readonly HashSet<string> ChangingTypes =
        ["Console", "Interlocked", "Random", "RandomNumberGenerator", "TextReader", "TextWriter"];

    private static readonly string[] ChangingVerbs =
    [
        "Add", "Append", "Clear", "Dequeue", "Enqueue", "GetOrAdd", "Insert", "MoveNext", "Pop", "Push", "Remove", "TryAdd", "TryDequeue",
        "TryPop", "TryRemove", "TryTake", "TryUpdate",
    ];

    /// <summary>Whether a method changes its collection or builder, which is harmless for one that the lambda made itself.</summary>
    public static bool ChangesItsTarget(IMethodSymbol method) =>
        method.ContainingType.ContainingNamespace.ToDisplayString() is var space && method.MethodKind != MethodKind.Constructor
        && (space is "System.Collections" or "System.Collections.Generic" or "System.Collections.Concurrent"
            or "System.Collections.ObjectModel"
            || (space == "System.Text" && method.ContainingType.Name == "StringBuilder"))
        && (method.ReturnsVoid || ChangingVerbs.Any(verb => method.Name.StartsWith(verb, StringComparison.Ordinal)));

    public static Purity PurityOf(IMethodSymbol method)
    {
        var type = method.ContainingType;
        string space = type.ContainingNamespace.ToDisplayString();
        if (type.IsRow() || type.IsHandle() || type.IsQuery() || type.IsAnonymousType
            || (type.IsOurs() && (type.ContainingType ?? type).Name is "ColumnExtensions" or "EnumerableStatistics" or "EventExtensions"))
        {
            return method.Name.StartsWith("From", StringComparison.Ordinal)
                || method.ReturnsVoid && method.MethodKind != MethodKind.Constructor
                ? Purity.Unknown
                : Purity.Pure;
        }

        if (space != "System" && !space.StartsWith("System.", StringComparison.Ordinal))
        {
            // A regular expression from another generator has no body that this one can see.
            return method is { IsPartialDefinition: true, ReturnType.Name: "Regex" } ? Purity.Pure : Purity.Unknown;
        }

        bool isKnown = type.SpecialType is not (SpecialType.None or SpecialType.System_IDisposable) || PureTypes.Contains(type.Name)
            || space.StartsWith("System.Collections", StringComparison.Ordinal) || type.Name == "StringBuilder";
        return method.MethodKind == MethodKind.Constructor
            ? isKnown || type.Name.EndsWith("Exception", StringComparison.Ordinal) ? Purity.Pure
            : Purity.Unknown
            : ChangingTypes.Contains(type.Name) || method.Name is "NewGuid" or "CreateVersion7" or "Shuffle" ? Purity.HasEffects
            : isKnown && !method.ReturnsVoid ? Purity.Pure
            : Purity.Unknown;
    }
}
