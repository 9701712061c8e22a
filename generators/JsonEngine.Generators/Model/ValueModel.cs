namespace JsonEngine.Generators.Model;

/// <summary>The kinds of C# type that a schema can have.</summary>
internal enum ValueKind
{
    Boolean,
    Integer,
    Number,
    Decimal,
    String,
    DateTime,
    UnixTime,
    Date,
    Guid,
    Uri,
    Enum,
    IntegerEnum,
    Record,
    List,
    Map,
    Json,
    Payload,
}

/// <summary>
/// The C# type of a value, and what makes it valid. Named types are held by name, so a cyclic schema has an acyclic model.
/// </summary>
internal sealed record ValueModel(ValueKind Kind)
{
    /// <summary>The qualified name of an enum or a record, or the name of a payload's type parameter.</summary>
    public string Name { get; init; } = "";

    /// <summary>For an enum, what <c>Values</c> is appended to.</summary>
    public string CompanionName { get; init; } = "";

    /// <summary>Whether a number is also valid as a string.</summary>
    public bool MayBeQuoted { get; init; }

    /// <summary>The items of a list or the values of a map.</summary>
    public ValueModel? Element { get; init; }

    public bool AllowsNull { get; init; }

    public EquatableArray<Check> Checks { get; init; }

    /// <summary>Whether the schema asks for more than <see cref="Checks"/>, so that only the run-time validator can pass a value.</summary>
    public bool NeedsValidator { get; init; }

    public ValueModel Innermost => Element?.Innermost ?? this;
}

/// <summary>What a check compares.</summary>
internal enum Measure
{
    Value,
    Length,
    Count,
    JsonKind,
}

/// <summary>A compiled constraint. It may refuse a valid value, which the run-time validator then passes, but never the reverse.</summary>
/// <param name="Measure">What is compared.</param>
/// <param name="Operator">A C# comparison, or <c>is</c>.</param>
/// <param name="Operand">A C# constant, or a pattern.</param>
internal sealed record Check(Measure Measure, string Operator, string Operand);
