namespace JsonEngine;

/// <summary>Values for a model or from one: a flat array, the last dimension varying fastest, and its shape.</summary>
public sealed class ModelTensor
{
    private ModelTensor(Array values, int[] shape)
    {
        Values = values;
        Shape = shape;
    }

    /// <summary>The values.</summary>
    public Array Values { get; }

    /// <summary>The length of each dimension. A scalar has none.</summary>
    public IReadOnlyList<int> Shape { get; }

    /// <summary>Wraps an array without copying it.</summary>
    /// <exception cref="ArgumentException">The values do not fill the shape.</exception>
    public static ModelTensor Create<T>(T[] values, params int[] shape)
    {
        ArgumentNullException.ThrowIfNull(values);
        ArgumentNullException.ThrowIfNull(shape);
        return shape.All(length => length >= 0) && shape.Aggregate(1.0, (size, length) => size * length) == values.Length
            ? new ModelTensor(values, [.. shape])
            : throw new ArgumentException($"{values.Length} values do not fit the shape [{string.Join(", ", shape)}].", nameof(values));
    }

    /// <summary>The values as their own type, without a copy.</summary>
    /// <exception cref="InvalidOperationException">They are of another type.</exception>
    public T[] As<T>() => Values.GetType() == typeof(T[])
        ? (T[])Values
        : throw new InvalidOperationException($"The tensor holds {Values.GetType()}, not {typeof(T[])}.");
}
