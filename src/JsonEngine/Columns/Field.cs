using System.ComponentModel;

namespace JsonEngine.CompilerServices;

/// <summary>Why a JSON value cannot be read, or null when it can.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate string? ValueCheck(ReadOnlySpan<byte> utf8Json);

/// <summary>One property of an event, as the column engine sees it. The generator compiles a schema to a tree of these.</summary>
/// <param name="Name">The JSON key. Empty for the one field that stands for a list's element when that is no object.</param>
/// <param name="Type">What the values are.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Field(string Name, ColumnType Type)
{
    /// <summary>Whether an object without this key is invalid.</summary>
    public bool IsRequired { get; init; }

    /// <summary>Whether the schema allows JSON null, even though the key may be required.</summary>
    public bool AllowsNull { get; init; }

    /// <summary>Whether a value of another shape is an unknown key, where it would otherwise make the line bad.</summary>
    public bool IsOnlyExpected { get; init; }

    /// <summary>Whether a time is written as seconds since 1970 instead of as ISO 8601 text.</summary>
    public bool IsUnixTime { get; init; }

    /// <summary>Whether a time is written as a date alone.</summary>
    public bool IsDate { get; init; }

    /// <summary>The only texts that the field may hold, in the order of the members of its C# enum.</summary>
    public IReadOnlyList<string>? AllowedValues { get; init; }

    /// <summary>Refuses a value that the column could hold, but its C# type cannot.</summary>
    public ValueCheck? Check { get; init; }

    /// <summary>For a key that only some cases of a union name: why its whole object cannot be read, so that nothing is dropped.</summary>
    public ValueCheck? ObjectCheck { get; init; }

    /// <summary>The fields of an object, or of a list's elements.</summary>
    public IReadOnlyList<Field> Children { get; init; } = [];

    /// <summary>Whether all rows were seen and none has a value, so that the inferred type is only a stand-in.</summary>
    internal bool IsAlwaysMissing { get; init; }
}
