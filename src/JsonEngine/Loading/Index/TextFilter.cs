using System.IO.Hashing;
using System.Runtime.InteropServices;
using JsonEngine.Columns;

namespace JsonEngine.Loading;

/// <summary>
/// Says with one small read which blocks of a part may hold a text, such as an id. The top of the text's hash picks a bucket, whose
/// entries are 25 more bits of a hash and a block's number. About one look-up in 30,000 names a block in vain.
/// </summary>
internal sealed class TextFilter
{
    private const int EntriesInBucket = 1024;
    private const uint BlockBits = PartHeader.MaxBlocks - 1;

    private readonly List<ulong> _entries = [];

    public static ulong HashOf(ReadOnlySpan<byte> text) => XxHash3.HashToUInt64(text) & ~(ulong)BlockBits;

    public static int BucketOf(ulong hash, int buckets) => (int)Math.BigMul(hash, (ulong)buckets, out _);

    public static UInt128 BlocksIn(ReadOnlySpan<byte> bucket, ulong hash)
    {
        UInt128 blocks = 0;
        var entries = MemoryMarshal.Cast<byte, uint>(bucket);
        for (int found; (found = entries.IndexOfAnyInRange((uint)hash, (uint)hash | BlockBits)) >= 0; entries = entries[(found + 1)..])
        {
            blocks |= UInt128.One << (int)(entries[found] & BlockBits);
        }

        return blocks;
    }

    public void Add(TextPool texts, int block)
    {
        for (int entry = 0; entry < texts.Count; entry++)
        {
            _entries.Add(HashOf(texts[entry]) | (uint)block);
        }
    }

    public IEnumerable<byte[]> Buckets()
    {
        _entries.Sort();
        int buckets = (_entries.Count + EntriesInBucket - 1) / EntriesInBucket;
        for (int bucket = 0, next = 0; bucket < buckets; bucket++)
        {
            List<uint> entries = [];
            for (; next < _entries.Count && BucketOf(_entries[next] & ~(ulong)BlockBits, buckets) == bucket; next++)
            {
                entries.Add((uint)_entries[next]);
            }

            yield return MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(entries)).ToArray();
        }
    }
}
