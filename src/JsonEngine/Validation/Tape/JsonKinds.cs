namespace JsonEngine.Validation;

/// <summary>The kinds of JSON value, one bit each, so that a schema's <c>type</c> is tested with a single AND.</summary>
[Flags]
internal enum JsonKinds : byte
{
    None = 0,
    Null = 1,
    Boolean = 2,

    /// <summary>A whole number however it is written: <c>3016</c>, <c>3016.0</c> or <c>1e3</c>.</summary>
    Integer = 4,
    Fraction = 8,
    String = 16,
    Array = 32,
    Object = 64,

    Number = Integer | Fraction,
    Container = Array | Object,
    Any = Null | Boolean | Number | String | Container,
}
