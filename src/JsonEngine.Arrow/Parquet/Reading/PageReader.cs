using System.IO.Hashing;
using static JsonEngine.Arrow.PackedIntegers;

namespace JsonEngine.Arrow;

/// <summary>Reads the pages of one leaf of a row group, until all of its entries are there.</summary>
internal sealed class PageReader(LeafEntries entries, Codec codec, int total)
{
    private int _count;

    public static LeafEntries Read(ParquetLeaf leaf, ColumnPages pages, ArraySegment<byte> bytes)
    {
        int total = checked((int)pages.EntryCount);
        var entries = new LeafEntries(leaf, total);
        var reader = new PageReader(entries, pages.Codec, total);
        while (reader._count < total)
        {
            var thrift = new ThriftReader(bytes);
            var header = PageHeader.Read(thrift);
            var page = header.Bytes >= 0 && header.Bytes <= bytes.Count - thrift.Position
                ? bytes.Slice(thrift.Position, header.Bytes)
                : throw new InvalidDataException($"A page of the column '{leaf.Element.Name}' is cut short.");
            if (header.Checksum is { } checksum && (uint)checksum != Crc32.HashToUInt32(page))
            {
                throw new InvalidDataException($"A page of the column '{leaf.Element.Name}' does not match its checksum.");
            }

            reader.Read(header, page);
            bytes = bytes[(thrift.Position + page.Count)..];
        }

        return entries;
    }

    private static ReadOnlySpan<byte> ReadLevels(ReadOnlySpan<byte> page, PageEncoding encoding, int max, Span<byte> levels)
    {
        int width = WidthOf(max);
        switch (encoding)
        {
            case var _ when max == 0:
                break;
            case PageEncoding.Rle:
                ReadRuns(TakeCounted(ref page), width, levels);
                break;
            case PageEncoding.BitPacked:
                // This old encoding alone puts the highest bit first.
                var bits = Take(ref page, (((long)levels.Length * width) + 7) / 8);
                levels.Clear();
                for (long bit = 0; bit < (long)levels.Length * width; bit++)
                {
                    ref byte level = ref levels[(int)(bit / width)];
                    level = (byte)(level << 1 | (bits[(int)(bit >> 3)] >> (7 - ((int)bit & 7)) & 1));
                }

                break;
            default:
                throw new NotSupportedException($"Its levels have the encoding {encoding}.");
        }

        return page;
    }

    private void Read(PageHeader header, ArraySegment<byte> page)
    {
        if (header.Kind is not (PageKind.Dictionary or PageKind.Data or PageKind.DataV2))
        {
            return;
        }

        int levelBytes = header.RepetitionBytes + header.DefinitionBytes;
        bool isPacked = codec != Codec.None && !header.IsUncompressed;
        using var unpacked = new Rented<byte>(isPacked ? header.UnpackedBytes - levelBytes : 0);
        if (isPacked)
        {
            Codecs.Unpack(codec, page[levelBytes..], unpacked.Span);
        }

        ReadOnlySpan<byte> body = isPacked ? unpacked.Span : page.AsSpan(levelBytes);
        if (header.Kind == PageKind.Dictionary)
        {
            entries.Values.AddDictionary(body, header.EntryCount);
        }
        else
        {
            ReadData(header, page.AsSpan(0, levelBytes), body);
        }
    }

    private void ReadData(PageHeader header, ReadOnlySpan<byte> levels, ReadOnlySpan<byte> body)
    {
        var (count, deepest) = (header.EntryCount, entries.Leaf.Deepest);
        if (count < 0 || count > total - _count)
        {
            throw new InvalidDataException($"The column '{entries.Leaf.Element.Name}' has more values than it says.");
        }

        var repetitions = deepest.Repetition > 0 ? entries.Repetitions.Slice(_count, count) : [];
        var definitions = deepest.Definition > 0 ? entries.Definitions.Slice(_count, count) : [];
        if (header.Kind == PageKind.DataV2)
        {
            ReadRuns(levels[..header.RepetitionBytes], WidthOf(deepest.Repetition), repetitions);
            ReadRuns(levels[header.RepetitionBytes..], WidthOf(deepest.Definition), definitions);
        }
        else if (count > 0)
        {
            body = ReadLevels(body, header.RepetitionEncoding, deepest.Repetition, repetitions);
            body = ReadLevels(body, header.DefinitionEncoding, deepest.Definition, definitions);
        }

        if (repetitions.ContainsAnyExceptInRange((byte)0, (byte)deepest.Repetition)
            || definitions.ContainsAnyExceptInRange((byte)0, (byte)deepest.Definition))
        {
            throw new InvalidDataException($"The column '{entries.Leaf.Element.Name}' has a level that its schema lacks.");
        }

        entries.Values.Add(header.Encoding, body, deepest.Definition > 0 ? definitions.Count((byte)deepest.Definition) : count);
        _count += count;
    }
}
