using JsonEngine.Vectors;

namespace JsonEngine;

/// <summary>An exact index by squared Euclidean distance, smallest first.</summary>
/// <param name="dimension">The number of values in each vector, up to 65,536.</param>
public sealed class IndexFlatL2(int dimension) : VectorIndex(VectorMetric.SquaredL2, dimension);
