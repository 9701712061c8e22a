namespace JsonEngine;

/// <summary>An input or output of a model.</summary>
/// <param name="Name">Its name in the model.</param>
/// <param name="ElementType">The type of its values.</param>
/// <param name="Shape">The length of each dimension, or -1 where any length will do.</param>
public sealed record TensorInfo(string Name, Type ElementType, IReadOnlyList<int> Shape);
