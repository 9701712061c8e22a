using System.ComponentModel;
using JsonEngine.Querying.Functions;

namespace JsonEngine.CompilerServices;

/// <summary>A store keeps a decimal as its digits, so that a record gets them all back. Queries compute with it as a double.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class DecimalColumns
{
    // The digits were checked when they were loaded, so nothing is ever counted here.
    private static readonly Failures None = new();

    /// <summary>The handle of a decimal.</summary>
    public static NumberColumn Of(TextColumn digits) => new(new ToNumber(digits.Expr, None));
}
