namespace JsonEngine.Vectors;

/// <summary>How an index measures closeness. The numbers are written to index files.</summary>
internal enum VectorMetric
{
    SquaredL2 = 1,
    InnerProduct = 2,
    Cosine = 3,
}
