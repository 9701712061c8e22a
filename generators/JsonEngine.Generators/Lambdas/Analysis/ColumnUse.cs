using Microsoft.CodeAnalysis;

namespace JsonEngine.Lambdas;

/// <summary>How one column is read. With nothing set, only whether it is there.</summary>
internal sealed class ColumnUse(string[] keys)
{
    public string[] Keys => keys;

    public bool IsWhole { get; set; }

    /// <summary>For a time, the longest period whose instants cannot be told apart, in ticks.</summary>
    public long? Period { get; set; }

    /// <summary>For a number, the constants that it is compared with.</summary>
    public List<object> Limits { get; } = [];

    /// <summary>For a number or a time, the values from outside the lambda that it is ordered against.</summary>
    public List<IOperation> HiddenLimits { get; } = [];
}
