using JsonEngine.Vectors;

namespace JsonEngine;

/// <summary>An exact index by cosine similarity, largest first. A zero vector has similarity 0 to any other.</summary>
/// <param name="dimension">The number of values in each vector, up to 65,536.</param>
public sealed class IndexFlatCosine(int dimension) : VectorIndex(VectorMetric.Cosine, dimension);
