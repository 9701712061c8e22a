using System.Buffers;
using System.Runtime.CompilerServices;
using JsonEngine.Simd;

namespace JsonEngine.Vectors;

/// <summary>Queries that pass over the index together: few enough to stay in the cache while each block is read from memory once.</summary>
internal sealed class QueryBatch
{
    private const int CacheBytes = 384 * 1024;

    private readonly VectorWidth _width;
    private readonly int _tileSize;
    private readonly int _paddedDimension;
    private readonly NearestRows[] _nearest;

    // The queries scaled to length 1, tile after tile, as the kernel reads them.
    private readonly float[] _tiles;

    public QueryBatch(VectorMetric metric, int dimension, ReadOnlyMemory<float> queries, int k, VectorWidth width)
    {
        _width = width;
        _tileSize = DotKernel.TileSize(width);
        _paddedDimension = 2 * VectorBlock.PairsOf(dimension);
        _nearest = new NearestRows[queries.Length / dimension];
        _tiles = new float[_nearest.Length * _paddedDimension];
        for (int i = 0; i < _nearest.Length; i++)
        {
            var query = queries.Slice(i * dimension, dimension);
            double norm = ExactMath.Norm(query.Span);
            _nearest[i] = new NearestRows(metric, query, norm, k);
            PlaceInTile(i, query.Span, norm == 0 ? 0 : 1 / norm);
        }
    }

    public static int Capacity(int dimension, VectorWidth width) =>
        DotKernel.TileSize(width) * Math.Clamp(CacheBytes / (sizeof(float) * dimension * DotKernel.TileSize(width)), 1, 64);

    /// <summary>May run on several threads at once, for different blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scan(VectorRows rows, int firstBlock, int endBlock, Func<long, bool>? filter)
    {
        Span<float> estimates = stackalloc float[_tileSize * VectorBlock.Rows];
        float[] scratch = ArrayPool<float>.Shared.Rent(_paddedDimension);
        for (int index = firstBlock; index < endBlock; index++)
        {
            var block = rows.Blocks[index];
            ulong live = rows.LiveIn(index);
            for (int first = 0; live != 0 && first < _nearest.Length; first += _tileSize)
            {
                var tile = _nearest.AsSpan(first, Math.Min(_tileSize, _nearest.Length - first));
                DotKernel.Multiply(_width, block, _tiles.AsSpan(first * _paddedDimension, tile.Length * _paddedDimension), estimates);
                for (int i = 0; i < tile.Length; i++)
                {
                    tile[i].Consider(block, live, estimates.Slice(i * VectorBlock.Rows, VectorBlock.Rows), filter, scratch);
                }
            }
        }

        ArrayPool<float>.Shared.Return(scratch);
        GC.KeepAlive(rows);
    }

    public IEnumerable<VectorHit[]> TakeHits() => _nearest.Select(nearest => nearest.TakeHits());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceInTile(int index, ReadOnlySpan<float> query, double scale)
    {
        int first = index - (index % _tileSize);
        int stride = Math.Min(_tileSize, _nearest.Length - first);
        var target = _tiles.AsSpan((first * _paddedDimension) + index - first);
        for (int i = 0; i < query.Length; i++)
        {
            target[i * stride] = (float)(query[i] * scale);
        }
    }
}
