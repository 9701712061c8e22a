namespace JsonEngine.Generators.Model;

/// <summary>A generated type.</summary>
internal abstract record TypeModel(string Namespace, string Name, string Description)
{
    public EquatableArray<string> TypeParameters { get; init; }

    /// <summary>For a type that a referenced project has generated: where this project's columns and rows of it go.</summary>
    public string? ViewNamespace { get; init; }

    public bool IsReferenced => ViewNamespace is not null;

    /// <summary>What <c>Columns</c>, <c>Row</c> or <c>Values</c> is appended to.</summary>
    public string CompanionName => IsReferenced ? $"global::{ViewNamespace}.{Name}" : QualifiedName;

    /// <summary>The name with its namespace, and without type arguments.</summary>
    public string QualifiedName => Namespace.Length == 0 ? $"global::{Name}" : $"global::{Namespace}.{Name}";

    /// <summary>How other types refer to this one: its payloads, if any, are raw JSON.</summary>
    public string Reference => QualifiedName + Arguments(_ => "Json::JsonElement");

    /// <summary>The name as it is declared.</summary>
    public string Declared => Name + Arguments(parameter => parameter);

    /// <summary>How the type refers to itself.</summary>
    public string Self => QualifiedName + Arguments(parameter => parameter);

    public string Arguments(Func<string, string> choose) =>
        TypeParameters.Count == 0 ? "" : $"<{string.Join(", ", TypeParameters.Select(choose))}>";
}

internal sealed record EnumModel(string Namespace, string Name, string Description) : TypeModel(Namespace, Name, Description)
{
    public EquatableArray<(string Name, string Value)> Members { get; init; }

    /// <summary>Whether the values are numbers. Otherwise they are strings, and a member's number is its position.</summary>
    public bool IsOfIntegers { get; init; }
}

internal sealed record RecordModel(string Namespace, string Name, string Description) : TypeModel(Namespace, Name, Description)
{
    public EquatableArray<PropertyModel> Properties { get; init; }

    /// <summary>The values of the keys that the schema does not name, or null when it allows none.</summary>
    public ValueModel? Additional { get; init; }

    /// <summary>The union that this is a case of.</summary>
    public string? Union { get; init; }

    /// <summary>The key that tells the cases of its union apart.</summary>
    public string? UnionKey { get; init; }

    /// <summary>The one string under that key that means this case.</summary>
    public string? Tag { get; init; }

    /// <summary>Groups of properties, of each of which one must have a value.</summary>
    public EquatableArray<EquatableArray<string>> NeedsOneOf { get; init; }

    /// <summary>The <c>x-references</c> rules, as JSON pointers.</summary>
    public EquatableArray<(string From, string To)> Rules { get; init; }

    /// <summary>The rules that could be compiled.</summary>
    public EquatableArray<ReferenceModel> References { get; init; }

    /// <summary>The rules that span its properties, as a schema, for the analyzers.</summary>
    public string Constraints { get; init; } = "{}";

    /// <summary>What its unknown keys may hold, as a schema, for the analyzers.</summary>
    public string AdditionalConstraints { get; init; } = "{}";

    public bool NeedsValidator { get; init; }

    /// <summary>Whether a record of this type can hold another.</summary>
    public bool IsRecursive { get; init; }

    public bool TracksNulls => Properties.Any(property => property.TracksNull);
}

/// <summary>An abstract record whose cases are told apart by the string under one key.</summary>
internal sealed record UnionModel(string Namespace, string Name, string Description) : TypeModel(Namespace, Name, Description)
{
    public string Key { get; init; } = "";

    public EquatableArray<CaseModel> Cases { get; init; }

    public IEnumerable<string> Tags => Cases.SelectMany(@case => @case.Tags);

    /// <summary>The cases that an object with a tag may be, the likeliest first.</summary>
    public IEnumerable<CaseModel> CandidatesFor(CaseModel tagged) => Cases.Where(@case => @case.TakesAnyTag).Prepend(tagged).Distinct();
}

/// <param name="Record">The case's record.</param>
/// <param name="Tags">The strings that say it is meant.</param>
/// <param name="TakesAnyTag">Whether it is valid with any other tag too.</param>
/// <param name="MayLackTag">Whether it is valid with no tag.</param>
internal sealed record CaseModel(string Record, EquatableArray<string> Tags, bool TakesAnyTag, bool MayLackTag);

/// <param name="Key">The JSON key.</param>
/// <param name="Name">The C# name.</param>
/// <param name="Local">The name of a local variable for it.</param>
/// <param name="Value">Its type.</param>
internal sealed record PropertyModel(string Key, string Name, string Local, ValueModel Value)
{
    public string Description { get; init; } = "";

    public bool IsRequired { get; init; }

    /// <summary>Whether its type comes from <c>x-expected</c>, so that a value of another shape is an unknown key.</summary>
    public bool IsOnlyExpected { get; init; }

    /// <summary>Whether only some alternatives describe it. For the others, a value of another type is an unknown key.</summary>
    public bool IsOfSomeCases { get; init; }

    /// <summary>The C# expression that a new record starts with, from <c>const</c> or <c>default</c>.</summary>
    public string? Initializer { get; init; }

    /// <summary>The keywords that constrain the value, as a schema, for the analyzers.</summary>
    public string Constraints { get; init; } = "{}";

    /// <summary>Whether the value can hold a record of the type that has the property.</summary>
    public bool IsRecursive { get; init; }

    public bool IsNullable => !IsRequired || Value.AllowsNull;

    /// <summary>Whether both a missing key and JSON null are valid, so that a round trip must remember which it read.</summary>
    public bool TracksNull => !IsRequired && Value.AllowsNull;
}

/// <summary>
/// An <c>x-references</c> rule as C# member paths: the string at <c>From</c> must be the <c>Key</c> of an item of <c>List</c>.
/// </summary>
internal sealed record ReferenceModel(string From, string List, string Key);
