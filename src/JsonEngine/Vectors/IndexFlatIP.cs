using JsonEngine.Vectors;

namespace JsonEngine;

/// <summary>An exact index by inner product, largest first.</summary>
/// <param name="dimension">The number of values in each vector, up to 65,536.</param>
public sealed class IndexFlatIP(int dimension) : VectorIndex(VectorMetric.InnerProduct, dimension);
