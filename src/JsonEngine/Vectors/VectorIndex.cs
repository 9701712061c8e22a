using System.Globalization;
using JsonEngine.Simd;
using JsonEngine.Storage;
using JsonEngine.Vectors;

namespace JsonEngine;

/// <summary>
/// Finds the nearest vectors exactly: results are those of comparing every vector in double precision, with ties going to the lower id.
/// Any number of threads may search while others add and remove. Only an index from <see cref="Open"/> needs disposing.
/// </summary>
public abstract class VectorIndex : IDisposable
{
    internal const int MaxDimension = 65_536;

    private readonly Lock _writing = new();
    private volatile VectorRows _rows = VectorRows.Empty;
    private volatile bool _disposed;
    private MappedFile? _mapping;

    // Built at the first call that looks an id up, so that an index which only numbers its vectors pays nothing.
    private Dictionary<long, int>? _rowOfId;

    private protected VectorIndex(VectorMetric metric, int dimension)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(dimension);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(dimension, MaxDimension);
        Metric = metric;
        Dimension = dimension;
    }

    /// <summary>The number of values in each vector.</summary>
    public int Dimension { get; }

    /// <summary>The number of vectors.</summary>
    public int Count => _rows.Count;

    internal VectorMetric Metric { get; }

    internal VectorWidth Width { get; set; } = VectorWidths.Best;

    /// <summary>Maps a saved index into memory, where processes share it. Later changes leave the file as it is.</summary>
    /// <exception cref="JsonEngineException">The file is damaged, or is not an index.</exception>
    public static VectorIndex Open(string path) => From(IndexFile.Map(path));

    /// <summary>Reads a saved index into memory and closes the file.</summary>
    /// <exception cref="JsonEngineException">The file is damaged, or is not an index.</exception>
    public static VectorIndex Load(string path) => From(IndexFile.Read(path));

    /// <summary>Adds vectors, given row after row. Their ids count on from the largest so far, starting at 0.</summary>
    /// <exception cref="ArgumentException">A row is incomplete or not finite. Nothing was added.</exception>
    public void Add(ReadOnlySpan<float> vectors) => Append(vectors, []);

    /// <summary>Adds vectors, given row after row, with one id each.</summary>
    /// <exception cref="ArgumentException">A row is incomplete or not finite, or its id is taken. Nothing was added.</exception>
    public void Add(ReadOnlySpan<float> vectors, ReadOnlySpan<long> ids)
    {
        int count = CountRows(vectors, nameof(vectors));
        if (ids.Length != count)
        {
            throw new ArgumentException($"There are {count} vectors of dimension {Dimension} but {ids.Length} ids.", nameof(ids));
        }

        Append(vectors, ids);
    }

    /// <summary>Adds all vectors of a file, of any size. Their ids count on from the largest so far.</summary>
    /// <exception cref="JsonEngineException">A row has another dimension or is not finite. Nothing was added.</exception>
    public void Add(VectorFile file)
    {
        ArgumentNullException.ThrowIfNull(file);
        if (file.Dimension != Dimension)
        {
            throw new JsonEngineException($"{file.Path}: row 0 has {file.Dimension} values, but the index has dimension {Dimension}.");
        }

        using var lease = Lease();
        lock (_writing)
        {
            var appender = new RowAppender(_rows, Dimension);
            foreach (var (row, vector) in file.ReadRows().Index())
            {
                if (!appender.TryAdd(vector, NextId(appender)))
                {
                    throw new JsonEngineException($"{file.Path}: {DescribeNotFinite(vector, row)}");
                }
            }

            Publish(appender.Finish());
        }
    }

    /// <summary>Whether a vector has this id.</summary>
    public bool Contains(long id)
    {
        using var lease = Lease();
        lock (_writing)
        {
            return RowOfId().ContainsKey(id);
        }
    }

    /// <summary>Removes the vectors with these ids, and returns how many there were. Other vectors keep their ids.</summary>
    public int Remove(params ReadOnlySpan<long> ids)
    {
        using var lease = Lease();
        lock (_writing)
        {
            var rows = _rows;
            ulong[] live = [.. rows.Live];
            int count = rows.Count;
            foreach (long id in ids)
            {
                if (RowOfId().Remove(id, out int row))
                {
                    live[row / VectorBlock.Rows] &= ~(1UL << (row % VectorBlock.Rows));
                    count--;
                }
            }

            _rows = rows with { Live = live, Count = count };
            if (count < rows.Length / 2)
            {
                _rowOfId = null;
                _rows = VectorRows.Packed([.. _rows.Pack(() => new VectorBlock(Dimension))], count, rows.NextId);
            }

            return rows.Count - count;
        }
    }

    /// <summary>Finds for each query its <paramref name="k"/> nearest vectors, best first, or all if there are fewer.</summary>
    /// <param name="queries">One or more vectors, row after row. Many at once are much faster than each alone.</param>
    /// <param name="k">The most hits for one query.</param>
    /// <param name="filter">
    /// Says whether an id may be a hit. It is called from several threads, and only for vectors near enough to matter.
    /// </param>
    /// <exception cref="ArgumentException">A row is incomplete or not finite.</exception>
    public VectorHit[][] Search(ReadOnlySpan<float> queries, int k, Func<long, bool>? filter = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(k);
        for (int row = 0, count = CountRows(queries, nameof(queries)); row < count; row++)
        {
            var query = queries.Slice(row * Dimension, Dimension);
            if (!double.IsFinite(ExactMath.Norm(query)))
            {
                throw new ArgumentException(DescribeNotFinite(query, row), nameof(queries));
            }
        }

        using var lease = Lease();
        return new VectorSearch(_rows, Metric, Dimension, k, filter, Width).Run(queries);
    }

    /// <summary>Writes the index to a file, which is replaced whole or not at all.</summary>
    public void Save(string path)
    {
        using var lease = Lease();
        IndexFile.Write(path, new IndexFile.Contents(Metric, Dimension, _rows));
    }

    /// <summary>Releases a mapped file, once the calls under way have finished.</summary>
    public void Dispose()
    {
        _disposed = true;
        _mapping?.Dispose();
        GC.SuppressFinalize(this);
    }

    internal long[] Ids()
    {
        using var lease = Lease();
        var rows = _rows;
        return [.. rows.LiveRows().Select(rows.IdOf)];
    }

    private static VectorIndex From(IndexFile.Contents contents)
    {
        VectorIndex index = contents.Metric switch
        {
            VectorMetric.SquaredL2 => new IndexFlatL2(contents.Dimension),
            VectorMetric.InnerProduct => new IndexFlatIP(contents.Dimension),
            _ => new IndexFlatCosine(contents.Dimension),
        };
        index._rows = contents.Rows;
        index._mapping = contents.Mapping;
        return index;
    }

    private static string DescribeNotFinite(ReadOnlySpan<float> vector, int row)
    {
        int position = Array.FindIndex(vector.ToArray(), value => !float.IsFinite(value));
        return string.Create(
            CultureInfo.InvariantCulture, $"Row {row} has {vector[position]} at position {position}; values must be finite.");
    }

    private static long NextId(RowAppender appender) => appender.NextId < long.MaxValue
        ? appender.NextId
        : throw new InvalidOperationException("No id is left above the largest in the index. Supply the ids.");

    private void Append(ReadOnlySpan<float> vectors, ReadOnlySpan<long> ids)
    {
        int count = CountRows(vectors, nameof(vectors));
        using var lease = Lease();
        lock (_writing)
        {
            var appender = new RowAppender(_rows, Dimension);
            var seen = new HashSet<long>(ids.Length);
            for (int row = 0; row < count; row++)
            {
                if (!ids.IsEmpty && (!seen.Add(ids[row]) || RowOfId().ContainsKey(ids[row])))
                {
                    throw new ArgumentException($"Row {row} has the id {ids[row]}, which is taken.", nameof(ids));
                }

                var vector = vectors.Slice(row * Dimension, Dimension);
                if (!appender.TryAdd(vector, ids.IsEmpty ? NextId(appender) : ids[row]))
                {
                    throw new ArgumentException(DescribeNotFinite(vector, row), nameof(vectors));
                }
            }

            Publish(appender.Finish());
        }
    }

    private void Publish(VectorRows rows)
    {
        for (int row = _rows.Length; _rowOfId is not null && row < rows.Length; row++)
        {
            _rowOfId.Add(rows.IdOf(row), row);
        }

        _rows = rows;
    }

    private int CountRows(ReadOnlySpan<float> values, string parameter)
    {
        var (rows, rest) = Math.DivRem(values.Length, Dimension);
        return rest == 0
            ? rows
            : throw new ArgumentException($"Row {rows} has {rest} values, but the index has dimension {Dimension}.", parameter);
    }

    private Dictionary<long, int> RowOfId() => _rowOfId ??= _rows.LiveRows().ToDictionary(_rows.IdOf);

    private MappedFile.Lease Lease()
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        return _mapping?.Hold() ?? default;
    }
}
