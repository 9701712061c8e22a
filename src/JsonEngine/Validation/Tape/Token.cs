namespace JsonEngine.Validation;

/// <summary>
/// A value or a key on a <see cref="JsonTape"/>. A container is followed by its items, or by its keys and values in turn.
/// </summary>
internal struct Token
{
    /// <summary>The offset of the first byte; for a string, of the byte after its quote.</summary>
    public int Start;

    /// <summary>For a scalar, its bytes without quotes. For a container, the tokens inside it at any depth.</summary>
    public int Length;

    public JsonKinds Kind;

    public TokenTraits Traits;
}

[Flags]
internal enum TokenTraits : byte
{
    None = 0,

    /// <summary>A string whose escapes have not been decoded yet.</summary>
    Escaped = 1,

    /// <summary>A number of at most 18 characters, with no point and no exponent.</summary>
    SmallInteger = 2,

    /// <summary>A key that occurs again later in its object, and so does not count.</summary>
    Overridden = 4,

    /// <summary>An object whose overridden keys have been marked.</summary>
    KeysSettled = 8,
}
