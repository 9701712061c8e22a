namespace JsonEngine;

/// <summary>What the values of a column are.</summary>
public enum ColumnType
{
    /// <summary>True or false.</summary>
    Boolean,

    /// <summary>A whole number of 64 bits.</summary>
    Integer,

    /// <summary>A double-precision number.</summary>
    Number,

    /// <summary>An instant, held in UTC.</summary>
    Time,

    /// <summary>Text.</summary>
    Text,

    /// <summary>Any JSON value. Queries see a string as its text and anything else as its JSON.</summary>
    Json,

    /// <summary>An object. Its fields are columns of their own; this one only tells where it is present.</summary>
    Object,

    /// <summary>An array.</summary>
    List,
}
