namespace JsonEngine.Loading;

/// <summary>The kinds of value that decide the type of an inferred column. Null and NaN are of no kind.</summary>
[Flags]
internal enum ValueKinds
{
    None = 0,
    Boolean = 1 << 0,

    /// <summary>A whole number that a double holds exactly, however it is written.</summary>
    Integer = 1 << 1,

    /// <summary>An integer of 64 bits that a double would round.</summary>
    BigInteger = 1 << 2,

    /// <summary>An integer of more than 64 bits.</summary>
    HugeInteger = 1 << 3,
    Fraction = 1 << 4,
    Time = 1 << 5,
    Text = 1 << 6,
    Object = 1 << 7,
    List = 1 << 8,

    /// <summary>An object with too many different keys to have a column for each. It is kept as JSON, whatever it holds.</summary>
    Map = 1 << 9,

    Numbers = Integer | BigInteger | HugeInteger | Fraction,
    Strings = Time | Text,
    All = Boolean | Numbers | Strings | Object | List,
}
