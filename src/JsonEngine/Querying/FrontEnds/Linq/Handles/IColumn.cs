using JsonEngine.Querying.Handles;

namespace JsonEngine;

/// <summary>
/// A handle: it stands for a value of every row while a query is being described. The operators of a lambda over handles
/// build the plan. That is how queries do without expression trees.
/// </summary>
public interface IColumn
{
    internal Operand Operand { get; }

    internal ColumnType Type { get; }
}

/// <summary>A handle whose values can be looked for in a collection.</summary>
/// <typeparam name="TValue">What they compare with: <see cref="string"/>, an enum, or <see cref="double"/> for all numbers.</typeparam>
public interface IColumn<TValue> : IColumn;
