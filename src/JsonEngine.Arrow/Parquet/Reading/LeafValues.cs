namespace JsonEngine.Arrow;

/// <summary>Collects the values of a leaf from its pages, as they are stored and with no gaps for those that are missing.</summary>
internal abstract class LeafValues : IDisposable
{
    private int? _dictionarySize;

    public int Count { get; private set; }

    public static LeafValues For(SchemaElement element, int capacity) => element.Type switch
    {
        PhysicalType.Boolean => new FixedValues<byte>(capacity),
        PhysicalType.Int32 or PhysicalType.Float => new FixedValues<int>(capacity),
        PhysicalType.Int64 or PhysicalType.Double => new FixedValues<long>(capacity),
        PhysicalType.Int96 => new ByteValues(capacity, fixedLength: 12),
        PhysicalType.FixedByteArray => new ByteValues(capacity, element.FixedLength),
        PhysicalType.ByteArray => new ByteValues(capacity, fixedLength: null),
        _ => throw new NotSupportedException($"The column '{element.Name}' has the physical type {element.Type}."),
    };

    public void AddDictionary(ReadOnlySpan<byte> page, int size)
    {
        _dictionarySize = _dictionarySize is null && Count == 0 && size >= 0 && size <= 8L * page.Length
            ? size
            : throw new InvalidDataException("A column has an invalid dictionary.");
        ReadDictionary(page, size);
    }

    public void Add(PageEncoding encoding, ReadOnlySpan<byte> page, int count)
    {
        if (count > 0 && encoding is PageEncoding.PlainDictionary or PageEncoding.RleDictionary)
        {
            using var codes = new Rented<int>(count);
            int width = PackedIntegers.Take(ref page, 1)[0];
            PackedIntegers.ReadRuns(page, width, codes.Span);
            LookUp(_dictionarySize is > 0 and int size && !codes.Span.ContainsAnyExceptInRange(0, size - 1)
                ? codes.Span
                : throw new InvalidDataException("A column refers to an entry that its dictionary lacks."));
        }
        else if (count > 0)
        {
            Read(encoding, page, count);
        }

        Count += count;
    }

    public abstract void Dispose();

    protected static NotSupportedException Unknown(PageEncoding encoding) => new($"A column has the encoding {encoding}.");

    /// <summary>Undoes BYTE_STREAM_SPLIT, which stores the first bytes of all values, then the second ones, and so on.</summary>
    protected static void JoinStreams(ReadOnlySpan<byte> page, int width, Span<byte> values)
    {
        int count = values.Length / width;
        for (int place = 0; place < width; place++)
        {
            var stream = PackedIntegers.Take(ref page, count);
            for (int index = 0; index < stream.Length; index++)
            {
                values[(index * width) + place] = stream[index];
            }
        }
    }

    protected abstract void ReadDictionary(ReadOnlySpan<byte> page, int size);

    protected abstract void LookUp(ReadOnlySpan<int> codes);

    protected abstract void Read(PageEncoding encoding, ReadOnlySpan<byte> page, int count);
}
