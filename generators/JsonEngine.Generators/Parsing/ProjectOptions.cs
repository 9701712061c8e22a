namespace JsonEngine.Generators.Parsing;

/// <summary>The project's properties that steer the generator.</summary>
/// <param name="RootNamespace">The namespace of an item that names none.</param>
/// <param name="IsRich">Whether <c>JsonEngineMapping</c> is 2. Without it, no member's type differs from the first release's.</param>
/// <param name="FormatIsAnnotation">Whether <c>JsonEngineAssertFormat</c> is false.</param>
internal sealed record ProjectOptions(string RootNamespace, bool IsRich, bool FormatIsAnnotation);
