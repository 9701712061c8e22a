using System.Numerics;
using System.Numerics.Tensors;

namespace JsonEngine.Querying.Aggregates;

/// <summary>
/// Counts distinct hashes: exactly up to <paramref name="mostExact"/> of them, then in 16 KB with a standard error of 0.8%.
/// It uses Otmar Ertl's estimator (2017), which needs no table of corrections for small counts.
/// </summary>
internal sealed class HyperLogLog(int mostExact)
{
    private const int IndexBits = 14;
    private const int RegisterCount = 1 << IndexBits;

    private HashSet<ulong>? _exact = [];
    private byte[] _registers = [];

    public void Add(ulong hash)
    {
        if (_exact is null)
        {
            ref byte register = ref _registers[hash >> (64 - IndexBits)];
            register = Math.Max(register, (byte)(BitOperations.LeadingZeroCount(hash << IndexBits | 1UL << (IndexBits - 1)) + 1));
        }
        else if (_exact.Add(hash) && _exact.Count > mostExact)
        {
            UseRegisters();
        }
    }

    public void Add(HyperLogLog other)
    {
        if (other._exact is null)
        {
            UseRegisters();
            TensorPrimitives.Max<byte>(_registers, other._registers, _registers);
            return;
        }

        foreach (ulong hash in other._exact)
        {
            Add(hash);
        }
    }

    public long Estimate()
    {
        if (_exact is not null)
        {
            return _exact.Count;
        }

        // Ertl's term for full registers is left out: it matters only near 2^64 values.
        double sum = _registers.Sum(rank => rank == 0 ? 0 : Math.ScaleB(1, -rank));
        double empty = (double)_registers.AsSpan().Count((byte)0) / RegisterCount, sigma = empty;
        for (double weight = 1; empty > 1e-20; weight *= 2)
        {
            empty *= empty;
            sigma += empty * weight;
        }

        return (long)Math.Round((double)RegisterCount * RegisterCount / (2 * Math.Log(2)) / (sum + (RegisterCount * sigma)));
    }

    private void UseRegisters()
    {
        if (_exact is { } hashes)
        {
            (_exact, _registers) = (null, new byte[RegisterCount]);
            foreach (ulong hash in hashes)
            {
                Add(hash);
            }
        }
    }
}
