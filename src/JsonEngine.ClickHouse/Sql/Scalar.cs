namespace JsonEngine.ClickHouse.Sql;

/// <summary>
/// A value that may be missing, as two expressions that are never NULL. SQL's three-valued logic is not C#'s, and releases of
/// ClickHouse disagree about NULL, so it is never computed with.
/// </summary>
/// <param name="Type">What the value is.</param>
/// <param name="Value">Means nothing where the value is missing.</param>
/// <param name="Missing">A condition, or null if it never is.</param>
internal sealed record Scalar(ColumnType Type, string Value, string? Missing = null)
{
    /// <summary>Whether it can be NaN, infinite or -0, as only the result of arithmetic can.</summary>
    public bool IsComputed { get; init; }

    /// <summary>Whether <see cref="Value"/> is the same wherever it is missing.</summary>
    public bool IsZeroWhereMissing { get; init; }

    public string? Present => Missing is null ? null : SqlText.Negate(Missing);

    public string AsDouble => Type == ColumnType.Number ? Value : $"toFloat64({Value})";

    /// <summary>A value that is identical for all that .NET holds equal: both zeros, every NaN, and all missing ones.</summary>
    public string Canonical
    {
        get
        {
            string value = Type != ColumnType.Number ? Value : IsComputed ? $"if(isNaN({Value}), nan, {Value} + 0.0)" : $"({Value} + 0.0)";
            return Missing is null || IsZeroWhereMissing ? value : $"if({Missing}, {ZeroOf(Type)}, {value})";
        }
    }

    public static Scalar Absent(ColumnType type) =>
        new(type, SqlText.Dense(ZeroOf(type) is "0" ? SqlText.Integer(0) : ZeroOf(type)), SqlText.Dense("1")) { IsZeroWhereMissing = true };

    public static string ZeroOf(ColumnType type) => type switch
    {
        ColumnType.Text or ColumnType.Json => "''",
        ColumnType.Number => "0.0",
        _ => "0",
    };

    /// <summary>Another value that is missing where this one is.</summary>
    public Scalar Then(ColumnType type, string value) => new(type, value, Missing);
}
